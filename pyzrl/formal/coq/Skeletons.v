(* A checker for a list of skeletons, as pyzrl/checkers/skeletons.py.
              ordinals n == the list of 'I_n, in a form that computes
    read_permutation n d == the permutation of 'I_n whose values d lists, or None
              skeleton n == a list of rows, each the increasing list of the columns of its one-edges
           is_one rows p <-> the skeleton has a one-edge at p
      read_skeletons n d == the skeletons that a datum lists
   next_rows n least more rows == the rows that can follow these, and be followed by so many more that are no longer,
                            in a C4-free grid with at least `least` one-edges
   lists_all m n least listed <-> up to permutations, the list has each such grid
   check_skeletons m n least levels d == the levels prove this of the skeletons in d. There is a level
                            [classes, moves] for each height, and a move is [class, permutation]. The permutation
                            gives, for each column of the class, the column that goes there.
   The main results are check_skeletons_sound and listed_z_at_most. *)
From Coq Require Import Bool.
From mathcomp Require Import all_ssreflect perm zify.
From Zrl Require Import Statement Counting Data Flood Pairings.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope lazy_bool_scope.

Definition ordinals n : seq 'I_n := pmap (insub_eq _) (iota 0 n).

Lemma ordinalsE n : ordinals n = enum 'I_n.
Proof. by rewrite enumT unlock; apply/eq_pmap/insub_eqE. Qed.

Definition read_ordinals n (d : datum) : seq 'I_n := pmap (insub_eq _) (map natural (items d)).

Definition read_permutation n (d : datum) : option ('I_n -> 'I_n) :=
  let values := read_ordinals n d in
  let f (i : 'I_n) := nth i values i in if uniq (map f (ordinals n)) then Some f else None.

Lemma read_permutation_inj n d f : read_permutation n d = Some f -> injective f.
Proof. by rewrite /read_permutation ordinalsE; case: ifP => // /injectiveP f_inj [<-]. Qed.

(* The sublists of length k, in lexicographic order. *)
Fixpoint choices (T : Type) (k : nat) (s : seq T) {struct s} : seq (seq T) :=
  match k, s with
  | 0, _ => [:: [::]]
  | less.+1, x :: rest => map (cons x) (choices less rest) ++ choices k rest
  | _, [::] => [::]
  end.

Lemma filter_in_choices (T : eqType) (P : pred T) s : filter P s \in choices (size (filter P s)) s.
Proof.
elim: s => //= x s IH; case: (P x) => /=; first by rewrite mem_cat map_f.
by case: (filter P s) IH => //= y t IH; rewrite mem_cat IH orbT.
Qed.

(* The tangent at k to the number of pairs in a row of length s. *)
Lemma pairs_tangent k s : k * s <= 'C(s, 2) + 'C(k.+1, 2).
Proof.
elim: k s => [|k IH] [|s] //; first by rewrite muln0.
by have := IH s; rewrite (binS s) (binS k.+1) !bin1; lia.
Qed.

Definition skeleton n := seq (seq 'I_n).
Definition is_one m n (rows : skeleton n) (p : cell m n) := p.2 \in nth [::] rows p.1.
Definition read_skeletons n (d : datum) : seq (skeleton n) := [seq map (read_ordinals n) (items s) | s <- items d].

Section Checker.
Variables n least : nat.
Implicit Types (rows : skeleton n) (row : seq 'I_n).

(* Whether rows of these lengths, and so many more of at most the length `last`, can have enough one-edges.
   The further rows share out the pairs of columns that are left, and each tangent bounds what they gain by that. *)
Definition may_reach (lengths : seq nat) (last more : nat) :=
  let ones := sumn lengths in
  let pairs := sumn [seq 'C(s, 2) | s <- lengths] in
  (least <= ones + more * last) &&&
  every (fun k => k * (least - ones) + pairs <= 'C(n, 2) + more * 'C(k.+1, 2)) (iota 0 n).

Definition next_rows more rows : seq (seq 'I_n) :=
  let lengths := shape rows in
  let possible k := every (leq k) lengths &&& may_reach (k :: lengths) k more in
  [seq row <- flatten [seq choices k (ordinals n) | k <- iota 0 n.+1 & possible k]
     | every (fun other => count (mem other) row <= 1) rows].

Definition growths more (listed : seq (skeleton n)) := [seq row :: rows | rows <- listed, row <- next_rows more rows].

Definition moved (g : 'I_n -> 'I_n) row := [seq c <- ordinals n | g c \in row].

Definition is_move (classes : seq (skeleton n)) rows (move : datum) :=
  let k := natural (item move 0) in
  if read_permutation n (item move 1) is Some g then
    (k < size classes) &&& perm_eq (nth [::] classes k) (map (moved g) rows)
  else false.

Fixpoint grows_into (final : seq (skeleton n)) height listed (levels : seq datum) :=
  if height is more.+1 then
    let level := head (List [::]) levels in
    let classes := read_skeletons n (item level 0) in
    all2 (is_move classes) (growths more listed) (items (item level 1)) &&&
    grows_into final more classes (behead levels)
  else all (mem final) listed.

Section OneGrid.
Variables (m : nat) (A : {set cell m n}).
Hypotheses (A_free : C4_free A) (A_large : least <= #|A|).
Implicit Types (g : 'I_n -> 'I_n) (placed rest : seq 'I_m).

Let columns_of r := [set c | (r, c) \in A].
Let length r := #|columns_of r|.
Let row_of g r := [seq c <- ordinals n | (r, g c) \in A].

Lemma mem_row_of g r c : (c \in row_of g r) = ((r, g c) \in A).
Proof. by rewrite mem_filter ordinalsE mem_enum andbT. Qed.

Lemma row_of_uniq g r : uniq (row_of g r).
Proof. by rewrite filter_uniq // ordinalsE enum_uniq. Qed.

Lemma size_row_of g r : injective g -> size (row_of g r) = length r.
Proof.
move=> g_inj; rewrite -(card_uniqP (row_of_uniq g r)) /length -(card_preimset _ g_inj).
by apply: eq_card => c; rewrite mem_row_of !inE.
Qed.

Lemma rows_meet_once g r s : injective g -> r != s -> count (mem (row_of g s)) (row_of g r) <= 1.
Proof.
move=> g_inj /eqP rs; rewrite -size_filter -(card_uniqP _); last exact/filter_uniq/row_of_uniq.
apply/card_le1_eqP => c d; rewrite !(mem_filter (mem (row_of g s))) /= !mem_row_of => /andP [sc rc] /andP [sd rd].
by apply: g_inj; have [// | /eqP cd] := eqVneq (g c) (g d); case: (A_free rs cd).
Qed.

Lemma sum_lengths : \sum_r length r = #|A|.
Proof.
under eq_bigr do rewrite /length -sum1_card.
by rewrite pair_big_dep -sum1_card; apply: eq_bigl => -[r c]; rewrite inE.
Qed.

Lemma sum_pairs : \sum_r 'C(length r, 2) <= 'C(n, 2).
Proof.
rewrite -[n in 'C(n, 2)]card_ord -card_draws -sum1_card.
under eq_bigr do rewrite /length -cards_draws -sum1_card.
rewrite (exchange_big_dep (fun P => P \in [set P : {set 'I_n} | #|P| == 2])) /=; last first.
  by move=> r P _; rewrite !inE => /andP [].
apply: leq_sum => P; rewrite inE => /cards2P [c [d [/eqP cd ->]]].
rewrite sum1dep_card; apply/card_le1_eqP => r s; rewrite !inE !subUset !sub1set !inE.
move=> /andP [/andP [rc rd] _] /andP [/andP [sc sd] _].
by have [// | /eqP rs] := eqVneq r s; case: (A_free rs cd).
Qed.

Lemma true_lengths_may_reach placed rest lengths last :
  perm_eq (placed ++ rest) (enum 'I_m) -> perm_eq lengths (map length placed) ->
  all (fun r => length r <= last) rest -> may_reach lengths last (size rest).
Proof.
move=> all_rows same short.
have split_sum (F : nat -> nat) : \sum_r F (length r) = sumn (map F lengths) + \sum_(r <- rest) F (length r).
  by rewrite sumnE big_map (perm_big _ same) big_map -big_cat (perm_big _ all_rows) big_enum.
have := sum_pairs; have := A_large.
rewrite -sum_lengths (split_sum id) (split_sum (fun s => 'C(s, 2))) map_id -leq_subLR => ones pairs.
apply/andP; split.
  rewrite -leq_subLR; apply: leq_trans ones _; elim: (rest) short => [|r s IH]; rewrite ?big_nil // big_cons.
  by case/andP => ? /IH; apply: leq_add.
apply/allP => k _; apply: leq_trans (leq_add pairs (leqnn _)); rewrite addnC -addnA leq_add2l.
apply: leq_trans (leq_mul (leqnn k) ones) _; elim: (rest) => [|r s IH]; first by rewrite !big_nil muln0.
by rewrite !big_cons mulnDr [size _]/= mulSn addnACA leq_add // pairs_tangent.
Qed.

(* The skeleton has the rows of A that are placed, up to permutations. *)
Let shows placed rows := exists2 g, injective g & perm_eq rows (map (row_of g) placed).
Let longer r s := length s <= length r.

Lemma true_row_is_next g placed r rest rows :
  perm_eq (placed ++ r :: rest) (enum 'I_m) -> pairwise longer (placed ++ r :: rest) ->
  injective g -> perm_eq rows (map (row_of g) placed) -> row_of g r \in next_rows (size rest) rows.
Proof.
move=> all_rows + g_inj same; rewrite pairwise_cat allrel_consr /= => /and3P [/andP [long _] _ /andP [short _]].
have lengths : perm_eq (shape rows) (map length placed).
  by rewrite -(eq_map (fun s => size_row_of s g_inj)) (map_comp size (row_of g)) perm_map.
rewrite mem_filter everyE (perm_all _ same) all_map; apply/andP; split.
  apply/allP => s s_placed; apply: rows_meet_once => //; apply: contraTneq s_placed => <-.
  by have := perm_uniq all_rows; rewrite enum_uniq cat_uniq /= negb_or => /and3P [_ /andP []].
apply/flatten_mapP; exists (size (row_of g r)); last exact: filter_in_choices.
have fits : length r <= n by apply: leq_trans (max_card _) _; rewrite card_ord.
rewrite size_row_of // mem_filter mem_iota ltnS fits leq0n !andbT everyE.
rewrite (perm_all _ lengths) all_map [all _ _]long.
apply: (@true_lengths_may_reach (r :: placed)) => //; last by rewrite /= perm_cons.
by rewrite -(permPr all_rows) /= -cat1s perm_catCA.
Qed.

Lemma move_shows classes placed rows move :
  is_move classes rows move -> shows placed rows -> exists2 class, class \in classes & shows placed class.
Proof.
rewrite /is_move; case E: read_permutation => [h|] // /andP [/(mem_nth [::]) listed same] [g g_inj shown].
eexists; first exact: listed.
exists (g \o h); first exact/(inj_comp g_inj)/read_permutation_inj/E.
apply: perm_trans same _; rewrite (@eq_map _ _ (row_of (g \o h)) (moved h \o row_of g)) => [|r].
  by rewrite (map_comp (moved h)) perm_map.
by apply: eq_filter => c; rewrite mem_row_of.
Qed.

Lemma grows_into_shows final rest : forall placed listed levels rows,
  perm_eq (placed ++ rest) (enum 'I_m) -> pairwise longer (placed ++ rest) ->
  grows_into final (size rest) listed levels -> rows \in listed -> shows placed rows ->
  exists2 class, class \in final & shows (placed ++ rest) class.
Proof.
elim: rest => [|r rest IH] placed listed levels rows all_rows ordered.
  by move=> /allP in_final /in_final; rewrite cats0; exists rows.
case/andP; move: (read_skeletons _ _) (items _) => classes moves moves_right later rows_listed [g g_inj same].
have : row_of g r :: rows \in growths (size rest) listed.
  by apply/allpairsPdep; exists rows, (row_of g r); split => //; apply: true_row_is_next same.
elim: (growths _ _) moves moves_right => // grown others IHgrown [|move moves] //= /andP [first_right /IHgrown next].
case/predU1P => // grownE; have [|class class_listed shown] := @move_shows _ (rcons placed r) _ _ first_right.
  by exists g; rewrite // -grownE map_rcons perm_sym perm_rcons perm_cons perm_sym.
by rewrite -cat_rcons; apply: IH later class_listed shown; rewrite cat_rcons.
Qed.

Lemma grows_into_lists final levels : grows_into final m [:: [::]] levels ->
  exists f g rows, [/\ injective f, injective g, rows \in final & permuted f g @^-1: A = [set p | is_one rows p]].
Proof.
move=> grows; pose order := sort longer (enum 'I_m).
have all_rows : perm_eq order (enum 'I_m) by rewrite perm_sort.
have [||||rows listed [g g_inj same]] := @grows_into_shows final order [::] [:: [::]] levels [::] all_rows.
- rewrite /= -sorted_pairwise; first by apply: sort_sorted => r s; apply: leq_total.
  by move=> r s t sr rt; apply: leq_trans rt sr.
- by rewrite size_sort size_enum_ord.
- exact: mem_head.
- by exists id.
have /tuple_permP [f rowsE] : perm_eq rows [tuple row_of g r | r < m] by apply: perm_trans same (perm_map _ all_rows).
exists f, g, rows; split => //; first exact: perm_inj.
by apply/setP => p; rewrite !inE /is_one rowsE nth_mktuple tnth_mktuple mem_row_of.
Qed.

End OneGrid.
End Checker.

Definition lists_all m n least (listed : seq (skeleton n)) := forall A : {set cell m n}, C4_free A -> least <= #|A| ->
  exists f g rows, [/\ injective f, injective g, rows \in listed & permuted f g @^-1: A = [set p | is_one rows p]].

Definition check_skeletons m n least (levels final : datum) :=
  grows_into least (read_skeletons n final) m [:: [::]] (items levels).

Theorem check_skeletons_sound m n least levels final :
  check_skeletons m n least levels final -> lists_all m least (read_skeletons n final).
Proof. by move=> checked A free large; apply: grows_into_lists checked. Qed.

Definition all_cells m n : seq (cell m n) := [seq (r, c) | r <- ordinals m, c <- ordinals n].

Lemma mem_all_cells m n p : p \in all_cells m n.
Proof. by case: p => r c; rewrite allpairs_f // ordinalsE mem_enum. Qed.

Theorem listed_z_at_most m n least z (listed : seq (skeleton n)) : lists_all m least listed -> least <= z.+1 ->
  all (fun rows => count (is_one rows) (all_cells m n) <= z) listed -> z_at_most m n z.
Proof.
move=> complete near /allP small A free; have [large | few] := leqP least #|A|; last exact: leq_trans few near.
have [f [g [rows [f_inj g_inj /small + same]]]] := complete A free large; apply: leq_trans.
rewrite -(card_preimage (permuted_keeps_rectangles f_inj g_inj)) same -size_filter.
by apply: leq_trans (card_size _); apply/subset_leq_card/subsetP => p; rewrite inE mem_filter mem_all_cells andbT.
Qed.
