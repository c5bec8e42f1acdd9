(* The grid of a cyclic word of blocks. There are L blocks and some groups of columns, and in the block k the group x
   has the pattern (pattern_of x k). A row is (block, row of it), and a column is (group, column of it).
            wrap k == the block at the position k, which is any integer
    pattern_at x k == the pattern of the group x there
     cell_at x k p == the cell at the spot p of that pattern
        word_board == the grid
   The main results:
     word_well_formed : patterns that fit give a grid
     word_resolved    : if every pattern of a group passes on, and one is a starter, its two-edges are resolved
     count_signs      : one-edges and holes can be counted pattern by pattern *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From Zrl Require Import Boards Flood Patterns.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Record word := Word {
  blocks : nat; groups : nat; height : nat -> nat; width : nat -> nat; pattern_of : nat -> nat -> pattern }.

Definition word_fits w :=
  0 < blocks w /\ forall x k, x < groups w -> k < blocks w -> fits (pattern_of w x k) (height w k) (width w x).

Section Words.
Variable w : word.
Implicit Types (x : nat) (k : Z) (p q : spot).

Definition wrap k : nat := Z.to_nat (k mod Z.of_nat (blocks w)).
Definition pattern_at x k := pattern_of w x (wrap k).
Definition cell_at x k p := ((wrap k, p.1), (x, p.2)).

(* The position and the spot of the other half, or of the one-edge itself. *)
Definition partner x k p : option (Z * spot) :=
  let port k' c := Some (k', (port_row (pattern_at x k') c, c)) in
  match sign_at (pattern_at x k) p with
  | One => Some (k, p)
  | Empty => None
  | Half s d => Some (k, (s, d))
  | OutPort => port (Z.add k 1) p.2.+1
  | InPort => port (Z.add k (-1)) p.2.-1
  end.

Definition word_board :=
  Board [seq (b, r) | b <- iota 0 (blocks w), r <- iota 0 (height w b)]
        [seq (x, c) | x <- iota 0 (groups w), c <- iota 0 (width w x)]
        (fun '((b, r), (x, c)) => if partner x (Z.of_nat b) (r, c) is Some (k, q) then Some (cell_at x k q) else None).

Lemma mem_table n (size_of : nat -> nat) a b :
  ((a, b) \in [seq (i, j) | i <- iota 0 n, j <- iota 0 (size_of i)]) = (a < n) && (b < size_of a).
Proof.
apply/allpairsPdep/andP => [[i [j [+ + [-> ->]]]] | [? ?]]; first by rewrite !mem_iota.
by exists a, b; rewrite !mem_iota.
Qed.

Lemma table_uniq n (size_of : nat -> nat) : uniq [seq (i, j) | i <- iota 0 n, j <- iota 0 (size_of i)].
Proof. by apply: allpairs_uniq_dep => [|i _|[i j] [i' j'] _ _ [-> ->]]; rewrite ?iota_uniq. Qed.

Hypothesis w_fits : word_fits w.

Lemma wrap_lt k : wrap k < blocks w.
Proof. by case: w_fits => positive _; have := Z.mod_pos_bound k (Z.of_nat (blocks w)); rewrite /wrap; lia. Qed.

Lemma wrap_small b : b < blocks w -> wrap (Z.of_nat b) = b.
Proof. by move=> small; rewrite /wrap Z.mod_small; lia. Qed.

Lemma wrap_add k j : wrap (Z.add (Z.of_nat (wrap k)) j) = wrap (Z.add k j).
Proof.
case: w_fits => positive _; rewrite /wrap Z2Nat.id ?Zplus_mod_idemp_l //.
by have := Z.mod_pos_bound k (Z.of_nat (blocks w)); lia.
Qed.

Lemma wrap_round k : wrap (Z.add k (Z.of_nat (blocks w))) = wrap k.
Proof. by rewrite /wrap -Zplus_mod_idemp_r Z_mod_same_full Z.add_0_r. Qed.

Lemma wrap_onto k b : b < blocks w -> exists2 d, d < blocks w & wrap (Z.add k (Z.of_nat d)) = b.
Proof.
move=> small; exists (wrap (Z.sub (Z.of_nat b) k)); first exact: wrap_lt.
by rewrite Z.add_comm wrap_add Z.sub_add wrap_small.
Qed.

Lemma wrap_distinct k k' : Z.lt 0 (Z.sub k' k) -> Z.lt (Z.sub k' k) (Z.of_nat (blocks w)) -> wrap k <> wrap k'.
Proof.
move=> after near same; have := wrap_add k' (Z.opp k); rewrite -same wrap_add Z.add_opp_diag_r.
by rewrite /wrap !Z.mod_small; lia.
Qed.

Lemma pattern_at_fits x k : x < groups w -> fits (pattern_at x k) (height w (wrap k)) (width w x).
Proof. by move=> xG; apply: w_fits.2 (wrap_lt k). Qed.

Lemma mate_cell_at x k p :
  mate word_board (cell_at x k p) = if partner x k p is Some (k', q) then Some (cell_at x k' q) else None.
Proof.
case: p => r c; rewrite /= /partner /pattern_at !wrap_add wrap_small ?wrap_lt //.
by case: (sign_at _ _) => *; rewrite /cell_at ?wrap_add ?wrap_small ?wrap_lt.
Qed.

Lemma partner_back x k p k' q : x < groups w -> partner x k p = Some (k', q) -> partner x k' q = Some (k, p).
Proof.
move=> xG; have fit := pattern_at_fits _ xG; have := fits_in_place p (fit k).
have := @fits_inside _ _ _ p (fit k); case: p => r c; rewrite /is_in_place {1}/partner /=.
case E: (sign_at _ _) => [||s d||] // /(_ isT) [_ cw].
- by move=> _ [<- <-]; rewrite /partner E.
- by move=> /andP [_ /eqP back] [<- <-]; rewrite /partner back.
- move=> /and3P [even inside /eqP row] [<- <-]; rewrite /partner (fits_port (fit _)) /= ?even //; last by lia.
  by rewrite -Z.add_assoc Z.add_0_r row.
- move=> /andP [odd_c /eqP row] [<- <-]; rewrite /partner (fits_port (fit _)); try lia.
  have -> : odd c.-1 = false by lia.
  by rewrite /= -Z.add_assoc Z.add_0_r prednK ?row //; lia.
Qed.

Lemma cell_in_board u : u \in cells word_board -> exists x k p, x < groups w /\ u = cell_at x k p.
Proof.
case: u => [[b r] [x c]]; rewrite mem_cells /= !mem_table => /andP [/andP [small _] /andP [xG _]].
by exists x, (Z.of_nat b), (r, c); rewrite /cell_at wrap_small.
Qed.

Lemma occupied_in_board x k p : x < groups w -> sign_at (pattern_at x k) p != Empty ->
  cell_at x k p \in cells word_board.
Proof.
by move=> xG /(fits_inside (pattern_at_fits k xG)) [rh cw]; rewrite mem_cells /= !mem_table wrap_lt rh xG.
Qed.

Theorem word_well_formed : well_formed word_board.
Proof.
split; try exact: table_uniq.
move=> u v /cell_in_board [x [k [p [xG ->]]]]; rewrite mate_cell_at.
case E: (partner x k p) => [[k' q]|] // [<-]; have back := partner_back xG E.
rewrite mate_cell_at back; split => //; apply: occupied_in_board => //.
by move: back; rewrite /partner; case: (sign_at _ _).
Qed.

Lemma known_at_hole x k p u : sign_at (pattern_at x k) p = Empty -> known word_board (cell_at x k p) u.
Proof. by move=> empty; apply: known_hole; rewrite mate_cell_at /partner empty. Qed.

Definition is_resolved x k p :=
  forall k' q, partner x k p = Some (k', q) -> known word_board (cell_at x k p) (cell_at x k' q).

Lemma known_by_partner x k p k' q u : is_resolved x k p -> partner x k p = Some (k', q) ->
  known word_board (cell_at x k' q) u -> known word_board (cell_at x k p) u.
Proof. by move=> resolved E; apply: known_saturation (resolved _ _ E); rewrite mate_cell_at E. Qed.

Section OnePattern.
Variables (x : nat) (k : Z).
Let P := pattern_at x k.

Lemma meets_column_known resolved p k' q : {in resolved, forall p, is_resolved x k p} ->
  meets_column P resolved p q.2 -> known word_board (cell_at x k p) (cell_at x k' q).
Proof.
move=> sound /orP [/eqP /known_at_hole // | /andP [/sound /known_by_partner by_partner /eqP]].
move: by_partner; rewrite /other_column /partner -/P.
case E: (sign_at P p) => [||s d||] by_partner column; try exact: known_at_hole;
by apply: by_partner => //; apply: known_line; right; rewrite /= column.
Qed.

Lemma can_resolve_sound resolved p : {in resolved, forall p, is_resolved x k p} ->
  can_resolve P resolved p -> is_resolved x k p.
Proof.
move=> sound; rewrite /can_resolve /is_resolved /partner -/P.
case: (sign_at P p) => [||s d||] // ready k' q [<- <-]; first exact: known_refl; last first.
  by apply: known_transfer; apply: (@meets_column_known _ (p.1, p.2.+1) _ (_, p.2) sound).
pose good (pq : spot * spot) := known word_board (cell_at x k pq.1) (cell_at x k pq.2).
apply: (@explore_sound _ _ _ _ good _ _ _ (eqP ready)) => [[u v] | [u v] moved].
  case/or3P => [/eqP row | /eqP column | /(meets_column_known k sound) //]; apply: known_line => /=.
    by rewrite row; left.
  by rewrite column; right.
rewrite !inE => /or3P [/eqP -> /known_sym // | /eqP -> /known_transfer // |].
case E: (sign_at P u) => [||r c||] //; case: ifP => // /sound resolved_u /[!inE] /eqP ->.
by apply: known_by_partner; rewrite // /partner E.
Qed.

Lemma resolved_spots_sound start : {in start, forall p, is_resolved x k p} ->
  {in resolved_spots P start, forall p, is_resolved x k p}.
Proof.
rewrite /resolved_spots; elim: (size _) start => //= rounds IH start sound; case: ifP => // _; apply: IH => p.
by rewrite mem_cat mem_filter => /orP [/sound // | /andP [/(can_resolve_sound sound)]].
Qed.

Definition ports_resolved a := forall p, sign_at P p = a -> is_resolved x k p.

Lemma passes_on_sound : passes_on P -> ports_resolved InPort -> forall p, is_resolved x k p.
Proof.
move=> /allP passes entering p; have [empty | /mem_spots /passes] := eqVneq (sign_at P p) Empty.
  by rewrite /is_resolved /partner empty.
by apply: resolved_spots_sound => q; rewrite mem_filter => /andP [/eqP /entering].
Qed.

Lemma is_starter_sound : is_starter P -> ports_resolved OutPort.
Proof.
move=> /allP starts p out; apply: (@resolved_spots_sound [::]) => //.
by apply: starts; rewrite mem_filter out mem_spots ?out.
Qed.

End OnePattern.

Lemma link_resolved x k : x < groups w -> ports_resolved x (Z.add k (-1)) OutPort -> ports_resolved x k InPort.
Proof.
move=> xG leaving p port k' q E; apply: known_sym; have back := partner_back xG E.
have k'E : k' = Z.add k (-1) by move: E; rewrite /partner port => -[].
rewrite -k'E in leaving; apply: (leaving q _ _ _ back); move: back; rewrite /partner.
by case: (sign_at _ _) => [||s d||] // []; lia.
Qed.

Theorem word_resolved x : x < groups w -> (forall b, b < blocks w -> passes_on (pattern_of w x b)) ->
  (exists2 b, b < blocks w & is_starter (pattern_of w x b)) -> forall k p, is_resolved x k p.
Proof.
move=> xG passes [b small starter].
have after_out k : ports_resolved x (Z.add k (-1)) OutPort -> forall p, is_resolved x k p.
  by move/(link_resolved xG); apply/passes_on_sound/passes/wrap_lt.
have out_after d k : wrap (Z.sub k (Z.of_nat d)) = b -> ports_resolved x k OutPort.
  elim: d k => [|d IH] k start; first by apply: is_starter_sound; rewrite /pattern_at -[k]Z.sub_0_r start.
  by move=> p _; apply/after_out/IH; rewrite -start; congr wrap; lia.
move=> k; apply: after_out; have [d near start] := wrap_onto (Z.add k (-1)) small.
by apply: (out_after (blocks w - d)); rewrite -start -wrap_round; congr wrap; lia.
Qed.

Definition sign_of (row column : nat * nat) := sign_at (pattern_of w column.1 row.1) (row.2, column.2).

Lemma mate_of_sign u : u \in cells word_board ->
  (mate word_board u == Some u) = (sign_of u.1 u.2 == One) /\ (mate word_board u == None) = (sign_of u.1 u.2 == Empty).
Proof.
case/cell_in_board => x [k [[r c] [xG ->]]]; have := fits_in_place (r, c) (pattern_at_fits k xG).
rewrite mate_cell_at /partner /is_in_place /sign_of /= -/(pattern_at x k).
case: (sign_at _ _) => [||s d||] placed; split; rewrite ?eqxx //; apply/eqP => -[]; try lia.
by move=> sr dc; rewrite sr dc eqxx in placed.
Qed.

Lemma count_in_row a b r : b < blocks w -> r < height w b ->
  count (fun column => sign_of (b, r) column == a) (columns word_board) =
  \sum_(x <- iota 0 (groups w)) count_mem a (nth [::] (pattern_of w x b) r).
Proof.
move=> small rh; rewrite -sum1_count big_mkcond big_allpairs_dep /=.
apply: eq_big_seq => x; rewrite mem_iota /= => xG; rewrite -big_mkcond sum1_count.
case/and4P: (w_fits.2 x b xG small) => /eqP rows_size /all_nthP widths _ _.
by rewrite -[in RHS](mkseq_nth Empty (nth _ _ r)) (eqP (widths _ _ _)) ?rows_size // count_map.
Qed.

Definition signs_in a row := count (fun column => sign_of row column == a) (columns word_board).

Theorem count_signs :
  ones word_board = \sum_(row <- rows word_board) signs_in One row /\
  holes word_board = \sum_(row <- rows word_board) signs_in Empty row.
Proof.
have by_rows a :
  count (fun u => sign_of u.1 u.2 == a) (cells word_board) = \sum_(row <- rows word_board) signs_in a row.
  by rewrite -sum1_count big_mkcond big_allpairs; apply: eq_bigr => row _; rewrite -big_mkcond sum1_count.
by rewrite -!by_rows; split; apply: eq_in_count => u /mate_of_sign [].
Qed.

End Words.
