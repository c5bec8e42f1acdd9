(* The count of a design: each pair of columns is in exactly one row.
   Every pair is shown to be in some row, and the rows to hold C(n,2) pairs in all.
          in_stage D fit test == in some stage whose scope fits, and for some j, all templates pass (test j)
              covers_pairs D == the stages hold every pair of columns
   total D choice g f measure == the sum of a measure of templates over the word
            counts_hold D choice period more == for every g and f the word has C(n,2) rows with two one-edges,
                                 more + f * period rows with one, no other rows, and at most one hole
   The main results are word_shape, word_ones_and_holes and word_has_no_C4. *)
From mathcomp Require Import all_ssreflect zify.
From Zrl Require Import Boards Patterns Words Stages.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma count_pairs_of T (test : pred T) s : count (fun uv => test uv.1 && test uv.2) (pairs_of s) = 'C(count test s, 2).
Proof.
elim: s => //= u s IH; rewrite count_cat count_map IH /preim /=.
by case: (test u) => /=; rewrite ?count_pred0 // binS bin1 addnC.
Qed.

Lemma pairs_of_mem (T : eqType) (s : seq T) uv : uniq s -> uv \in pairs_of s ->
  [/\ uv.1 \in s, uv.2 \in s & uv.1 != uv.2].
Proof.
elim: s => //= u s IH /andP [new /IH {}IH]; rewrite mem_cat !inE => /orP [/mapP [v v_in ->] | /IH [-> -> ->]] /=.
  by rewrite eqxx v_in orbT; split => //; apply: contraNneq new => ->.
by rewrite !orbT.
Qed.

Lemma mem_pairs_of (T : eqType) (s : seq T) u v : u \in s -> v \in s -> u != v ->
  ((u, v) \in pairs_of s) || ((v, u) \in pairs_of s).
Proof.
elim: s => //= a s IH; rewrite !inE !mem_cat => /predU1P [-> | u_in] /predU1P [-> | v_in]; rewrite ?eqxx //.
- by rewrite map_f.
- by rewrite (map_f _ u_in) orbT.
- by case/(IH u_in v_in)/orP => ->; rewrite !orbT.
Qed.

Lemma each_once (T : eqType) (s : seq T) (times : T -> nat) :
  {in s, forall u, 0 < times u} -> \sum_(u <- s) times u = size s -> {in s, forall u, times u = 1}.
Proof.
move=> some; rewrite (eq_big_seq (fun u => (times u).-1 + 1)) => [|u /some]; last by lia.
rewrite big_split sum1_size /= => + u u_in; rewrite (big_rem u u_in) /=.
by have := some u u_in; lia.
Qed.

Lemma pairs_of_groups g e : 'C(4 * g + e, 2) = 16 * 'C(g, 2) + (6 + 4 * e) * g + 'C(e, 2).
Proof.
elim: g => [|g IH]; first by rewrite !muln0.
by rewrite (_ : 4 * g.+1 + e = (4 * g + e).+4); [rewrite !binS !bin1 !bin0 IH |]; lia.
Qed.

Section Checks.
Variable D : layout.

Definition columns_for g := 4 * g + sumn (others D).

Definition in_stage (fit : pred scope) (test : nat -> pred template) :=
  has (fun i => fit (scope_at D i) && has (fun j => all (test j) (templates (stage_at D i))) (iota 0 (fours D)))
      (iota 0 (stage_count D)).

Definition holds_pair s c s' d t :=
  let is_one s c r := has (fun sp : slot * pattern => (sp.1 == s) && (sign_at sp.2 (r, c) == One)) (busy t) in
  has (fun r => is_one s c r && is_one s' d r) (iota 0 (block_height t)).

(* For the column c of a group of the kind x, and the column d of a later or the same group, of the kind y. *)
Definition covers_pair x c y d :=
  if y < fours_kind D then ((x, c) == (y, d)) || in_stage (predC is_further) (fun=> holds_pair (Other x) c (Other y) d)
  else if x < fours_kind D then in_stage is_for_group (fun j => holds_pair (Other x) c (First j) d)
  else in_stage is_for_pair (fun=> holds_pair (First 0) c Second d) &&
       ((c == d) || in_stage is_for_group (fun j => holds_pair (First j) c (First j) d)).

Definition covers_pairs :=
  let columns := [seq (x, c) | x <- kinds D, c <- iota 0 (width_of D x)] in
  allrel (fun u v => (u.1 <= v.1) ==> covers_pair u.1 u.2 v.1 v.2) columns columns.

Definition over_rows (weight : template -> nat -> nat) t := sumn [seq weight t r | r <- iota 0 (block_height t)].
Definition pairs_in := over_rows (fun t r => 'C(row_weight One t r, 2)).

Variable choice : seq (seq nat).

Definition total g f (measure : template -> nat) :=
  sumn [seq measure (template_at D choice ij) | ij <- block_list D g f].

Definition rate (fit : pred scope) (measure : template -> nat) :=
  sumn [seq fit (scope_at D i) * measure (usual (stage_at D i)) | i <- iota 0 (stage_count D)].

(* What the measure gains with each pair of groups, each group, and each block of the last stage. *)
Definition rates measure := (rate is_for_pair measure, rate is_for_group measure, rate is_further measure).

Definition counts_hold period more :=
  let least := total (fours D) 0 in
  let pairs := 'C(columns_for (fours D), 2) in
  let e := 6 + 4 * sumn (others D) in
  let ones := over_rows (row_weight One) in
  let holes := over_rows (row_weight Empty) in
  [&& all (fun i => size (nth [::] choice i) <= repeats (fours D) 0 (scope_at D i)) (iota 0 (stage_count D)),
      (least pairs_in, rates pairs_in) == (pairs, (16, e, 0)),
      (least block_height, rates block_height) == (pairs + more, (16, e, period)),
      (least ones, rates ones) == (2 * pairs + more, (32, 2 * e, period)) &
      (least holes <= 1) && (rates holes == (0, 0, 0))].

End Checks.

Section Count.
Variables (D : layout) (choice : seq (seq nat)) (g f : nat).
Hypothesis D_fits : layout_fits D.
Hypothesis enough_fours : fours D <= g.

Let w := word_of D choice g f.
Let B := word_board w.
Let w_fits : word_fits w := word_of_fits choice f D_fits enough_fours.
Notation template_at := (template_at D choice).
Notation group_at := (group_at D g).

Lemma in_stage_spec fit test : in_stage D fit test ->
  exists i j, [/\ i < stage_count D, fit (scope_at D i), j < g & forall l, test j (template_at (i, l))].
Proof.
case/hasP => i; rewrite mem_iota => i_small /andP [i_fit /hasP [j]]; rewrite mem_iota => j_small tested.
by exists i, j; split => // [|l]; [lia | apply: template_at_all].
Qed.

Lemma block_of_any_stage test : in_stage D (predC is_further) (fun=> test) ->
  exists2 ij, ij \in block_list D g f & test (template_at ij).
Proof. by case/in_stage_spec => i [_ [? ? _ ?]]; exists (i, 0) => //; apply: first_block. Qed.

Lemma block_of_group test x : in_stage D is_for_group test -> fours_kind D <= x < fours_kind D + g ->
  exists ij j, [/\ ij \in block_list D g f, group_at ij (First j) = x & test j (template_at ij)].
Proof.
case/in_stage_spec => i [j [i_small for_group j_small tested]] x_four.
exists (i, (x - fours_kind D + g - j) %% g), j; rewrite mem_block_list i_small /= /groups_of /=.
case: (scope_at D i) for_group => //= _; split => //; first by rewrite ltn_pmod //; lia.
by rewrite modnDml subnK ?modnDr ?modn_small; lia.
Qed.

Lemma block_of_pair test x y : in_stage D is_for_pair (fun=> test) -> fours_kind D <= x -> x < y < fours_kind D + g ->
  exists ij, [/\ ij \in block_list D g f, group_at ij (First 0) = x, group_at ij Second = y & test (template_at ij)].
Proof.
case/in_stage_spec => i [_ [i_small for_pair _ tested]] x_four y_four.
have /(nthP (0, 0)) [l] : (x - fours_kind D, y - fours_kind D) \in pairs_of (iota 0 g)
  by rewrite mem_pairs_of_iota; lia.
rewrite size_pairs_of size_iota => l_small lE; exists (i, l); rewrite mem_block_list i_small /= /groups_of /=.
by case: (scope_at D i) for_pair => //= _; rewrite lE /= modn_small; [split => //|]; lia.
Qed.

Let covered u v := exists2 row, row \in rows B & (sign_of w row u == One) && (sign_of w row v == One).

Lemma holds_pair_covered ij s c s' d : ij \in block_list D g f -> holds_pair s c s' d (template_at ij) ->
  covered (group_at ij s, c) (group_at ij s', d).
Proof.
move=> ij_in /hasP [r]; rewrite mem_iota => r_small /andP [/hasP [[s1 P] sP /andP [/= /eqP <- one]]].
case/hasP => -[s2 P'] sP' /andP [/= /eqP <- one']; have [b b_small bE] := block_at_onto choice ij_in.
exists (b, r); first by rewrite mem_table b_small /= bE.
rewrite /sign_of /= bE (held_busy D_fits enough_fours ij_in sP) (held_busy D_fits enough_fours ij_in sP').
by rewrite one.
Qed.

Lemma pair_covered u v : covers_pairs D -> u \in columns B -> v \in columns B -> u != v -> covered u v.
Proof.
move=> /allrelP covers; wlog: u v / u.1 <= v.1.
  move=> ordered u_in v_in uv; have /orP [le | le] := leq_total u.1 v.1; first exact: ordered.
  by have [|row ? ?] := ordered v u le v_in u_in; [rewrite eq_sym | exists row; rewrite // andbC].
case: u v => x c [y d]; rewrite !mem_table /= => xy /andP [x_small c_small] /andP [y_small d_small] distinct.
have := covers (kind_of D x, c) (kind_of D y, d); rewrite /kinds !mem_table !width_of_kind c_small d_small /kind_of /=.
rewrite !ltnS !geq_minr => /(_ isT isT) /implyP covers_it;
  have {covers_it} : covers_pair D (minn x (fours_kind D)) c (minn y (fours_kind D)) d.
  by apply: covers_it; lia.
rewrite /covers_pair; have [y_other | y_four] := ltnP y (fours_kind D).
  rewrite y_other (minn_idPl (_ : x <= _)) ?(negbTE distinct) /=; last by lia.
  by case/block_of_any_stage => ij; apply: holds_pair_covered.
rewrite ltnn; have [x_other | x_four] := ltnP x (fours_kind D).
  by rewrite x_other => /(@block_of_group _ y) [|ij [j [ij_in <-]]]; [lia | apply: holds_pair_covered].
rewrite ltnn => /andP [across inside]; have [same | apart] := eqVneq x y.
  move: distinct inside; rewrite same xpair_eqE eqxx => /negbTE /= -> /(@block_of_group _ y) [|ij [j [ij_in <-]]]; first
    by lia.
  exact: holds_pair_covered.
by have [|ij [ij_in <- <-]] := @block_of_pair _ x y across x_four; [lia | apply: holds_pair_covered].
Qed.

Lemma sum_over_rows (F : nat * nat -> nat) (weight : template -> nat -> nat) :
  (forall b r, b < blocks w -> r < height w b -> F (b, r) = weight (template_at (block_at D g f b)) r) ->
  \sum_(row <- rows B) F row = total D choice g f (over_rows weight).
Proof.
move=> FE; rewrite /total sumnE big_map (big_nth (0, 0)) /index_iota subn0 big_allpairs_dep /=.
apply: eq_big_seq => b; rewrite mem_iota /over_rows sumnE big_map => b_small.
by apply: eq_big_seq => r; rewrite mem_iota; apply: FE.
Qed.

Lemma signs_in_row a b r : a \in [:: One; Empty] -> b < blocks w -> r < height w b ->
  signs_in w a (b, r) = row_weight a (template_at (block_at D g f b)) r.
Proof.
move=> mark b_small r_small; rewrite /signs_in count_in_row //.
exact: (signs_in_block choice D_fits enough_fours (block_at_in b_small)).
Qed.

Lemma size_columns : size (columns B) = columns_for D g.
Proof.
rewrite size_allpairs_dep /= iotaD map_cat sumn_cat addnC /columns_for; congr (_ + _).
  rewrite sumnE big_map (eq_big_seq (fun=> 4)) => [|x]; first
    by rewrite big_const_seq count_predT size_iota iter_addn_0.
  by rewrite mem_iota size_iota => /andP [/(nth_default 4) ? _].
by rewrite -[in RHS](mkseq_nth 4 (others D)); congr sumn; apply: eq_map => x; rewrite size_iota.
Qed.

Variables period more : nat.
Hypothesis counted : counts_hold D choice period more.

(* Beyond those of the least word, all blocks are usual ones. *)
Lemma total_grows measure : total D choice g f measure =
  total D choice (fours D) 0 measure + rate D is_for_pair measure * ('C(g, 2) - 'C(fours D, 2)) +
  rate D is_for_group measure * (g - fours D) + rate D is_further measure * f.
Proof.
case/andP: counted => /allP short _; have more_pairs := leq_bin2l 2 enough_fours.
rewrite /total /rate !sumnE !big_map !big_allpairs_dep !big_distrl -!big_split /=.
apply: eq_big_seq => i /short; set least := repeats _ 0 _ => chosen.
have /subnKC <- : least <= repeats g f (scope_at D i) by rewrite /least; case: scope_at.
rewrite iotaD big_cat /= -!addnA; congr (_ + _).
rewrite (eq_big_seq (fun=> measure (usual (stage_at D i)))) => [|j]; last first.
  by rewrite mem_iota /Stages.template_at /= => large; rewrite [nth 0 _ j]nth_default //; lia.
by rewrite big_const_seq count_predT size_iota iter_addn_0 /least; case: scope_at => /=; lia.
Qed.

Let n := columns_for D g.
Let m := 'C(n, 2) + more + f * period.

Lemma pairs_grow : 'C(n, 2) =
  'C(columns_for D (fours D), 2) + 16 * ('C(g, 2) - 'C(fours D, 2)) + (6 + 4 * sumn (others D)) * (g - fours D).
Proof.
have := leq_bin2l 2 enough_fours; rewrite /n /columns_for !pairs_of_groups.
by have := leq_mul (leqnn (6 + 4 * sumn (others D))) enough_fours; rewrite !mulnBr; lia.
Qed.

Theorem word_shape : size (rows B) = m /\ size (columns B) = n.
Proof.
split; last exact: size_columns.
have -> : size (rows B) = total D choice g f block_height.
  rewrite -sum1_size (@sum_over_rows _ (fun _ _ => 1)) //; congr sumn; apply: eq_map => ij.
  by rewrite /over_rows sumnE big_map sum1_size size_iota.
by case/and5P: counted => _ _ /eqP []; rewrite total_grows /m pairs_grow => -> -> -> -> _ _; move: 'C(_, 2); lia.
Qed.

Theorem word_ones_and_holes : ones B = m + 'C(n, 2) /\ holes B <= 1.
Proof.
have [-> ->] := count_signs w_fits.
rewrite (@sum_over_rows _ (row_weight One)); last by move=> *; apply: signs_in_row.
rewrite (@sum_over_rows _ (row_weight Empty)); last by move=> *; apply: signs_in_row.
rewrite !total_grows /m pairs_grow; case/and5P: counted => _ _ _ /eqP [-> -> -> ->] /andP [few /eqP [-> -> ->]].
by move: 'C(columns_for _ _, 2) ('C(g, 2) - _) (g - _); lia.
Qed.

Theorem word_has_no_C4 row row' u v : covers_pairs D -> row \in rows B -> row' \in rows B ->
  u \in columns B -> v \in columns B -> u != v ->
  sign_of w row u = One -> sign_of w row v = One -> sign_of w row' u = One -> sign_of w row' v = One -> row = row'.
Proof.
move=> covers row_in row'_in u_in v_in uv.
pose holds uv row := (sign_of w row uv.1 == One) && (sign_of w row uv.2 == One).
have once : {in pairs_of (columns B), forall uv, count (holds uv) (rows B) = 1}.
  apply: each_once => [uv' /(pairs_of_mem (table_uniq _ _)) [? ? ?] |].
    by rewrite -has_count; apply/hasP; apply: pair_covered.
  rewrite size_pairs_of size_columns; under eq_bigr do rewrite -sum1_count.
  rewrite (exchange_big_dep predT) // (@sum_over_rows _ (fun t r => 'C(row_weight One t r, 2))) => [|b r ? ?].
    by rewrite total_grows pairs_grow; case/and3P: counted => _ /eqP [-> -> -> ->] _; rewrite addn0.
  by rewrite sum1_count -signs_in_row // -count_pairs_of.
have unique uv' : uv' \in pairs_of (columns B) -> holds uv' row -> holds uv' row' -> row = row'.
  move/once; rewrite -size_filter => one first second.
  have : all (mem (filter (holds uv') (rows B))) [:: row; row'] by rewrite /= !mem_filter first second row_in row'_in.
  by case: filter one => [|r []] //= _; rewrite !inE => /and3P [/eqP -> /eqP ->].
move=> ru rv r'u r'v; have /orP [/unique | /unique] := mem_pairs_of u_in v_in uv;
by rewrite /holds /= ru rv r'u r'v; apply.
Qed.

End Count.
