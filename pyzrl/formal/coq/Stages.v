(* The stages of a design and the words that they spell, as pyzrl/checkers/stages.py.
   A layout has some other groups, which are numbered first, and g groups of four.
               kind == the number of another group, or (fours_kind D) for every group of four
               slot == where a block puts a pattern: on Other i, on the group a + j (First j), or on b (Second)
           template == the height of a block, its busy slots with their patterns, and an idle pattern for each kind
              stage == a scope, which says how many blocks there are, their usual template, and longer ones
             choice == for each stage, the places in (templates) of those of its first blocks
  options D t kind == the slots and patterns that a group of that kind can have in the template t
   block_list D g f == the blocks, as (stage, number in it), when the last stage has f
 word_of D choice g f == the word
     layout_fits D == the templates are well formed, and pass on their resolutions
   The main results are word_of_fits, held_in_options, signs_in_block and word_stages_follow. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From Zrl Require Import Boards Patterns Words.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Fixpoint pairs_of T (s : seq T) : seq (T * T) :=
  if s is u :: rest then [seq (u, v) | v <- rest] ++ pairs_of rest else [::].

Lemma size_pairs_of T (s : seq T) : size (pairs_of s) = 'C(size s, 2).
Proof. by elim: s => //= u s IH; rewrite size_cat size_map IH binS bin1 addnC. Qed.

Lemma mem_pairs_of_iota from k a b : ((a, b) \in pairs_of (iota from k)) = [&& from <= a, a < b & b < from + k].
Proof.
elim: k from => [|k IH] from /=; first by rewrite in_nil; lia.
rewrite mem_cat IH; case: mapP => [[v + [-> ->]] | absent]; first by rewrite mem_iota; lia.
have [aE | ] := eqVneq a from; last by lia.
by case: (boolP (b \in iota from.+1 k)) => [? | ]; [case: absent; exists b; rewrite ?aE | rewrite mem_iota; lia].
Qed.

Inductive slot := Other of nat | First of nat | Second.

Definition same_slot s t :=
  match s, t with Other i, Other j | First i, First j => i == j | Second, Second => true | _, _ => false end.

Lemma same_slotP : Equality.axiom same_slot.
Proof. by case=> [i|i|] [j|j|] /=; (try by constructor); apply: (iffP eqP) => [-> | []]. Qed.

Canonical slot_eqType := Eval hnf in eqType_by same_slotP.

Inductive scope := ForPair | ForGroup | Once | Further.
Definition is_for_pair sc := if sc is ForPair then true else false.
Definition is_for_group sc := if sc is ForGroup then true else false.
Definition is_further sc := if sc is Further then true else false.

Record template := Template { block_height : nat; busy : seq (slot * pattern); idle : seq pattern }.
Record stage := Stage { scope_of : scope; usual : template; longer : seq template }.
Record layout := Layout { fours : nat; others : seq nat; stages : seq stage }.

Definition slots t := map fst (busy t).
Definition templates st := usual st :: longer st.
Definition row_weight a t r := sumn [seq count_mem a (nth [::] sp.2 r) | sp <- busy t].

Section Layout.
Variable D : layout.

Definition fours_kind := size (others D).
Definition kinds := iota 0 fours_kind.+1.
Definition kind_of x := minn x fours_kind.
Definition width_of x := nth 4 (others D) x.
Definition slot_kind s := if s is Other i then i else fours_kind.

Lemma width_of_kind x : width_of (kind_of x) = width_of x.
Proof. by rewrite /kind_of /width_of; case: leqP => // large; rewrite !nth_default // ltnW. Qed.

Lemma kind_in x : kind_of x \in kinds.
Proof. by rewrite mem_iota /kind_of; lia. Qed.

Definition stage_count := size (stages D).
Definition stage_at i := nth (Stage Once (Template 0 [::] [::]) [::]) (stages D) i.
Definition scope_at i := scope_of (stage_at i).

Definition options t kind : seq (option slot * pattern) :=
  [seq (Some sp.1, sp.2) | sp <- busy t & slot_kind sp.1 == kind] ++
  if Other kind \in slots t then [::] else [:: (None, nth [::] (idle t) kind)].

(* The slots that fit stand for different groups, whatever g is. *)
Definition slot_fits sc s :=
  match s with
  | Other i => i < fours_kind
  | First j => if is_for_pair sc then j == 0 else j < fours D
  | Second => is_for_pair sc
  end.

Definition option_fits t kind (option : option slot * pattern) :=
  let: (s, P) := option in
  [&& fits P (block_height t) (width_of kind), passes_on P & s || (One \notin flatten P) && (Empty \notin flatten P)].

Definition template_fits sc t :=
  [&& uniq (slots t), all (slot_fits sc) (slots t) & all (fun kind => all (option_fits t kind) (options t kind)) kinds].

Definition layout_fits :=
  [&& 1 < fours D, 1 < stage_count, all (fun i => ~~ is_further (scope_at i)) (iota 0 stage_count.-1) &
      all (fun i => all (template_fits (scope_at i)) (templates (stage_at i))) (iota 0 stage_count)].

(* The next block is of the same stage or of the next, cyclically. The last stage may have no block. *)
Definition may_follow i j := [|| j == i, j == i.+1 | (j == 0) && (stage_count <= i.+2)].

Definition repeats g f sc := match sc with ForPair => 'C(g, 2) | ForGroup => g | Once => 1 | Further => f end.
Definition block_list g f := [seq (i, j) | i <- iota 0 stage_count, j <- iota 0 (repeats g f (scope_at i))].

Variable choice : seq (seq nat).

Definition template_at (ij : nat * nat) :=
  nth (usual (stage_at ij.1)) (templates (stage_at ij.1)) (nth 0 (nth [::] choice ij.1) ij.2).

Lemma template_at_all (test : pred template) ij : all test (templates (stage_at ij.1)) -> test (template_at ij).
Proof.
move=> tested; rewrite /template_at; move: (nth 0 _ _) => c.
have [small | large] := ltnP c (size (templates (stage_at ij.1))); first exact: (all_nthP _ tested).
by rewrite nth_default //; case/andP: tested.
Qed.

Variables g f : nat.

(* The groups a and b of a block, counted among the groups of four. *)
Definition groups_of (ij : nat * nat) :=
  match scope_at ij.1 with ForPair => nth (0, 0) (pairs_of (iota 0 g)) ij.2 | ForGroup => (ij.2, 0) | _ => (0, 0) end.

Definition group_at ij s :=
  match s with
  | Other i => i
  | First j => fours_kind + ((groups_of ij).1 + j) %% g
  | Second => fours_kind + (groups_of ij).2
  end.

Definition held ij x : option slot * pattern :=
  if [seq sp <- busy (template_at ij) | group_at ij sp.1 == x] is (s, P) :: _ then (Some s, P)
  else (None, nth [::] (idle (template_at ij)) (kind_of x)).

Definition block_at b := nth (0, 0) (block_list g f) b.

Definition word_of :=
  Word (size (block_list g f)) (fours_kind + g) (fun b => block_height (template_at (block_at b))) width_of
       (fun x b => (held (block_at b) x).2).

Hypothesis D_fits : layout_fits.
Hypothesis enough_fours : fours D <= g.

Lemma two_fours : 1 < g.
Proof. by case/andP: D_fits; lia. Qed.

Lemma mem_block_list i j : ((i, j) \in block_list g f) = (i < stage_count) && (j < repeats g f (scope_at i)).
Proof. exact: mem_table. Qed.

Lemma first_block i : i < stage_count -> ~~ is_further (scope_at i) -> (i, 0) \in block_list g f.
Proof. by rewrite mem_block_list => ->; have := two_fours; case: (scope_at i) => //=; rewrite ?bin_gt0; lia. Qed.

Section OneBlock.
Variable ij : nat * nat.
Hypothesis ij_in : ij \in block_list g f.
Let t := template_at ij.

Lemma block_fits : template_fits (scope_at ij.1) t.
Proof.
case/and4P: D_fits => _ _ _ /allP fit; apply/template_at_all/fit.
by move: ij_in; rewrite [ij]surjective_pairing mem_block_list mem_iota => /andP [].
Qed.

Lemma pair_in_order : is_for_pair (scope_at ij.1) -> (groups_of ij).1 < (groups_of ij).2 < g.
Proof.
move: ij_in; rewrite {1}[ij]surjective_pairing mem_block_list /groups_of; case: (scope_at _) => //= /andP [_].
rewrite -{1}[g](size_iota 0) -size_pairs_of => /(mem_nth (0, 0)).
by case: (nth _ _ _) => a b; rewrite mem_pairs_of_iota.
Qed.

Lemma slot_in_fits s : s \in slots t -> slot_fits (scope_at ij.1) s.
Proof. by case/and3P: block_fits => _ /allP fit _ /fit. Qed.

Lemma group_at_kind s : s \in slots t -> group_at ij s < fours_kind + g /\ kind_of (group_at ij s) = slot_kind s.
Proof.
move/slot_in_fits; rewrite /kind_of; case: s => [i|j|/pair_in_order] /=; try lia.
by have := ltn_pmod ((groups_of ij).1 + j) (ltnW two_fours); move: (_ %% _); lia.
Qed.

Lemma group_at_inj : {in slots t &, injective (group_at ij)}.
Proof.
have first_not_second j : is_for_pair (scope_at ij.1) -> slot_fits (scope_at ij.1) (First j) ->
    group_at ij (First j) <> group_at ij Second.
  by move=> pair /=; rewrite pair => /eqP ->; have ? := pair_in_order pair; rewrite modn_small; lia.
move=> s s' /slot_in_fits + /slot_in_fits; case: s s' => [i|j|] [i'|j'|] //; try by move=> /= *; lia.
- by move=> _ _ /= ->.
- rewrite /=; case: ifP => [_ /eqP -> /eqP -> // | _ small small' /addnI /eqP].
  by rewrite eqn_modDl !modn_small => [/eqP -> | |] //; lia.
- by move=> fit pair /(first_not_second _ pair fit).
- by move=> pair fit /esym /(first_not_second _ pair fit).
Qed.

Variant held_spec x : option slot * pattern -> Prop :=
| Busy s P of (s, P) \in busy t & group_at ij s = x : held_spec x (Some s, P)
| Idle of x \notin map (group_at ij) (slots t) : held_spec x (None, nth [::] (idle t) (kind_of x)).

Lemma heldP x : held_spec x (held ij x).
Proof.
rewrite /held -/t; case E: filter => [|[s P] rest].
  constructor; rewrite -map_comp; apply/mapP => -[sp sp_in xE].
  by have := in_nil sp; rewrite -E mem_filter sp_in xE eqxx.
by have := mem_head (s, P) rest; rewrite -E mem_filter => /andP [/eqP ? ?]; constructor.
Qed.

Lemma slot_of_busy s P : (s, P) \in busy t -> s \in slots t.
Proof. exact: (map_f fst). Qed.

Lemma held_busy s P : (s, P) \in busy t -> held ij (group_at ij s) = (Some s, P).
Proof.
move=> sP; have s_in := slot_of_busy sP; case: heldP => [s' P' sP' same | ]; last by rewrite map_f.
have sE := group_at_inj (slot_of_busy sP') s_in same; rewrite sE in sP' *; congr (_, _).
case/andP: block_fits sP sP' => + _; rewrite /slots; elim: (busy t) => //= sp rest IH /andP [new /IH {}IH].
rewrite !inE => /predU1P [E | old] /predU1P [E' | old']; [congruence | | | exact: IH].
  by rewrite -E (map_f fst old') in new.
by rewrite -E' (map_f fst old) in new.
Qed.

Theorem held_in_options x : held ij x \in options t (kind_of x).
Proof.
rewrite mem_cat; case: heldP => [s P sP <- | absent]; apply/orP; [left | right].
  by apply/mapP; exists (s, P); rewrite // mem_filter sP (group_at_kind (slot_of_busy sP)).2 eqxx.
case: ifP => [s_in | _]; last exact: mem_head.
have /= small := slot_in_fits s_in; case/mapP: absent; exists (Other (kind_of x)) => //=.
by move: small; rewrite /kind_of; lia.
Qed.

Lemma held_fits x : option_fits t (kind_of x) (held ij x).
Proof. by case/and3P: block_fits => _ _ /allP /(_ _ (kind_in x)) /allP; apply; apply: held_in_options. Qed.

Lemma held_apart x y : x != y -> ((held ij x).1 != (held ij y).1) || ((held ij x).1 == None).
Proof.
case: heldP => [s P _ <-|]; last by rewrite orbT.
by case: heldP => // s' P' _ <-; rewrite orbF; apply: contra => /eqP [->].
Qed.

Theorem signs_in_block a r : a \in [:: One; Empty] ->
  \sum_(x <- iota 0 (fours_kind + g)) count_mem a (nth [::] (held ij x).2 r) = row_weight a t r.
Proof.
move=> mark; pose busy_groups := map (group_at ij) (slots t).
rewrite (bigID (fun x => x \in busy_groups)) /= [X in _ + X]big1 ?addn0 => [|x absent]; last first.
  have := held_fits x; case: heldP => [s P /slot_of_busy s_in xE | _]; first by rewrite -xE map_f in absent.
  move: (nth _ (idle t) _) => P /and3P [_ _ /andP [no_one no_hole]]; apply/count_memPn => /=.
  have : a \notin flatten P by move: mark; rewrite !inE => /orP [] /eqP ->.
  apply: contra => a_in; apply/flattenP; exists (nth [::] P r); rewrite // mem_nth //.
  by rewrite ltnNge; apply: contraL a_in => /(nth_default _) ->.
rewrite -big_filter (perm_big busy_groups) /=.
  by rewrite /row_weight sumnE !big_map; apply: eq_big_seq => -[s P] /held_busy ->.
apply: uniq_perm; first exact/filter_uniq/iota_uniq.
  by rewrite (map_inj_in_uniq group_at_inj); case/andP: block_fits.
move=> x; rewrite mem_filter mem_iota; apply: andb_idr => /mapP [s /group_at_kind [? _] ->] //.
Qed.

End OneBlock.

Lemma block_at_in b : b < blocks word_of -> block_at b \in block_list g f.
Proof. exact: mem_nth. Qed.

Lemma block_at_onto ij : ij \in block_list g f -> exists2 b, b < blocks word_of & block_at b = ij.
Proof. by move/(nthP (0, 0)). Qed.

Lemma stage_occurs i : i.+1 < stage_count -> exists2 b, b < blocks word_of & (block_at b).1 = i.
Proof.
case/and4P: D_fits => _ _ /allP not_further _ early.
have [|b ? E] := @block_at_onto (i, 0); last by exists b; rewrite ?E.
by apply: first_block; [| apply: not_further; rewrite mem_iota]; lia.
Qed.

Theorem word_of_fits : word_fits word_of.
Proof.
split => [|x b _ /block_at_in /held_fits /(_ x) /=]; last by case: held => s P /andP []; rewrite width_of_kind.
by case/and3P: D_fits => _ /stage_occurs [b small _] _; lia.
Qed.

Lemma stages_rise b b' : b <= b' -> b' < blocks word_of -> (block_at b).1 <= (block_at b').1.
Proof.
move=> le small; pose rise (u v : nat * nat) := u.1 <= v.1.
apply: (@sorted_leq_nth _ rise) => //; rewrite ?inE;
  [by move=> ? ? ?; apply: leq_trans | exact: (fun u => leqnn u.1) | | by move: small => /=; lia].
apply: pairwise_sorted; rewrite /block_list; elim: stage_count {2}0 => //= k IH from.
rewrite pairwise_cat IH andbT pairwise_map; apply/andP; split.
  by apply/allrelP => u v /mapP [j _ ->] /allpairsPdep [i [j' [+ _ ->]]]; rewrite mem_iota /rise /=; lia.
by apply/(pairwiseP 0) => ? ? _ _ _; rewrite /= /rise.
Qed.

Theorem word_stages_follow k : may_follow (block_at (wrap word_of k)).1 (block_at (wrap word_of (Z.add k 1))).1.
Proof.
have small := wrap_lt word_of_fits k; rewrite -(wrap_add word_of_fits k 1); move: (wrap _ k) small => b small.
rewrite (_ : Z.add _ _ = Z.of_nat b.+1); last by lia.
have in_range b' : b' < blocks word_of -> (block_at b').1 < stage_count.
  by move/block_at_in; rewrite {1}[block_at b']surjective_pairing mem_block_list => /andP [].
rewrite /may_follow; have [inner | last] := ltnP b.+1 (blocks word_of).
  rewrite wrap_small //; have := stages_rise (leqnSn b) inner; have := in_range _ inner.
  have [/stage_occurs [b' small' skipped] | ] := ltnP (block_at b).1.+2 stage_count; last by lia.
  by have := @stages_rise b' b; have := @stages_rise b.+1 b'; lia.
rewrite (_ : b.+1 = blocks word_of); last by lia.
rewrite -[Z.of_nat _]Z.add_0_l wrap_round (@wrap_small _ 0); last by lia.
case/and3P: D_fits => _ several _; have [b0 small0 first] := stage_occurs several.
have [|b1 small1 final] := @stage_occurs stage_count.-2; first by lia.
by have := @stages_rise 0 b0; have := @stages_rise b1 b; lia.
Qed.

End Layout.
