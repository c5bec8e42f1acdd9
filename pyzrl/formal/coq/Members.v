(* The members G_0, G_1, ... of a family, as pyzrl/checkers/families.py.
   A place is a cell (row, column) of the written family. A cell of G_t is ((position, row), column), with the
   position 0 in the fixed rows and from 1 to t in the blocks. The positions form a cycle.
           family == the fixed rows, the rows of the block, the number of columns, and a link at each occupied place
             link == the direction in which the other half lies, its place if that is in a block, and its place if
                     that is in the fixed rows. A one-edge stays, and is its own other half.
       member F t == G_t
    family_fits F == the links pair off
   The main results are member_well_formed and member_counts. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify ssrZ.
From Zrl Require Import Boards Data.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Notation place := (N * N)%type.
Notation member_cell := ((Z * N) * N)%type.

Inductive direction := Stay | Up | Down.
Record link := Link { direction_of : direction; in_block : place; in_fixed : place }.
Record family := Family { fixed_rows : seq N; block_rows : seq N; column_count : nat; link_at : place -> option link }.

Definition are_opposite a b := match a, b with Stay, Stay | Up, Down | Down, Up => true | _, _ => false end.
Definition stays a := if a is Stay then true else false.
Definition target (is_fixed : bool) l := if is_fixed then in_fixed l else in_block l.

Definition position (u : member_cell) := u.1.1.
Definition place_of (u : member_cell) : place := (u.1.2, u.2).
Definition cell_of (i : Z) (a : place) : member_cell := ((i, a.1), a.2).

Definition moved (t : Z) (how : direction) (i : Z) : Z :=
  match how with
  | Stay => i
  | Up => if Z.ltb i t then Z.add i 1 else Z0
  | Down => if Z.ltb 0 i then Z.sub i 1 else t
  end.

Section Family.
Variable F : family.

Definition rows_of (is_fixed : bool) := if is_fixed then fixed_rows F else block_rows F.
Definition places is_fixed : seq place := [seq (r, c) | r <- rows_of is_fixed, c <- numbers_below (column_count F)].

Definition other_half (t : Z) (u : member_cell) :=
  if link_at F (place_of u) is Some l then
    let j := moved t (direction_of l) (position u) in Some (cell_of j (target (Z.eqb j 0) l))
  else None.

Definition member (t : nat) :=
  Board [seq (i, r) | i <- map Z.of_nat (iota 0 t.+1), r <- rows_of (Z.eqb i 0)] (numbers_below (column_count F))
        (other_half (Z.of_nat t)).

(* The link l at the place a, on the side is_fixed, is answered from the side to_fixed. *)
Definition is_answered (is_fixed : bool) (a : place) l (to_fixed : bool) :=
  let b := target to_fixed l in
  [&& b.1 \in rows_of to_fixed, b.2 \in numbers_below (column_count F), stays (direction_of l) || (b != a) &
      if link_at F b is Some back then are_opposite (direction_of l) (direction_of back) && (target is_fixed back == a)
        else false].

Definition link_fits is_fixed a :=
  if link_at F a is Some l then
    if stays (direction_of l) then is_answered is_fixed a l is_fixed
      else is_answered is_fixed a l true && is_answered is_fixed a l false
  else true.

Definition family_fits :=
  [&& uniq (fixed_rows F), uniq (block_rows F), all (link_fits true) (places true) &
    all (link_fits false) (places false)].

Definition is_one_edge is_fixed a :=
  if link_at F a is Some l then stays (direction_of l) && (target is_fixed l == a) else false.
Definition is_hole a := ~~ link_at F a.
Definition ones_in is_fixed := count (is_one_edge is_fixed) (places is_fixed).
Definition holes_in is_fixed := count is_hole (places is_fixed).

Lemma mem_places is_fixed a :
  (a \in places is_fixed) = (a.1 \in rows_of is_fixed) && (a.2 \in numbers_below (column_count F)).
Proof. exact: (mem_cells (Board _ _ (fun=> None))). Qed.

Lemma mem_member t u : (u \in cells (member t)) =
  [&& Z.leb 0 (position u), Z.leb (position u) (Z.of_nat t) & place_of u \in places (Z.eqb (position u) 0)].
Proof.
case: u => -[i r] c; rewrite mem_cells mem_places /position !andbA; congr (_ && _).
apply/allpairsPdep/andP => [[j [s [/mapP [k + kE] ? [-> ->]]]] | [range ?]]; first
  by rewrite mem_iota; split => //=; lia.
by exists i, r; split => //; apply/mapP; exists (Z.to_nat i); rewrite ?mem_iota; move: range => /=; lia.
Qed.

Hypothesis F_fits : family_fits.

Lemma link_answered t u l : u \in cells (member t) -> link_at F (place_of u) = Some l ->
  is_answered (Z.eqb (position u) 0) (place_of u) l (Z.eqb (moved (Z.of_nat t) (direction_of l) (position u)) 0).
Proof.
rewrite mem_member => /and3P [_ _ a_in] lE; have : link_fits (Z.eqb (position u) 0) (place_of u).
  by case/and4P: F_fits => _ _ /allP fixed /allP block; case: Z.eqb a_in => [/fixed | /block].
by rewrite /link_fits lE; case: (direction_of l) => // /andP []; case: (Z.eqb (moved _ _ _) _).
Qed.

Theorem member_well_formed t : well_formed (member t).
Proof.
split.
- apply: allpairs_uniq_dep => [|i _|[i r] [j s] _ _ [-> ->]] //; last by case/and3P: F_fits; case: Z.eqb.
  by rewrite (map_inj_uniq Nat2Z.inj) iota_uniq.
- by rewrite (map_inj_uniq Nat2N.inj) iota_uniq.
move=> u v u_in; rewrite [mate _]/= {1}/other_half; case lE: link_at => [l|] // [<-].
have := link_answered u_in lE; move: u_in; rewrite !mem_member /is_answered /other_half.
set j := moved _ _ _; move: (target _ l) => b /and3P [low high _].
have [-> ->] : position (cell_of j b) = j /\ place_of (cell_of j b) = b by case: b.
rewrite mem_places => /and4P [-> -> _]; case: link_at => [back|] // /andP [opposite /eqP there].
have [range ->] : Z.leb 0 j && Z.leb j (Z.of_nat t) /\ moved (Z.of_nat t) (direction_of back) j = position u.
  by rewrite /j /moved; case: (direction_of l) (direction_of back) opposite => -[] // _; do ?case: Z.ltb_spec; lia.
by rewrite there !andbT; split => //; case: (u) => -[].
Qed.

Lemma count_member (test : pred member_cell) (test_place : bool -> pred place) t :
  {in cells (member t), forall u, test u = test_place (Z.eqb (position u) 0) (place_of u)} ->
  count test (cells (member t)) = count (test_place true) (places true) + t * count (test_place false) (places false).
Proof.
move/eq_in_count ->; rewrite -sum1_count big_mkcond big_allpairs big_allpairs_dep big_map.
rewrite (eq_bigr (fun k => count (test_place (k == 0)) (places (k == 0)))) => [|k _]; last first.
  by rewrite -sum1_count [RHS]big_mkcond big_allpairs; case: k.
rewrite big_cons (eq_big_seq (fun=> count (test_place false) (places false))) => [|[|k] //]; last by rewrite mem_iota.
by rewrite big_const_seq count_predT size_iota iter_addn_0 mulnC.
Qed.

Theorem member_counts t :
  [/\ size (rows (member t)) = size (fixed_rows F) + t * size (block_rows F), size (columns (member t)) =
    column_count F,
      ones (member t) = ones_in true + t * ones_in false & holes (member t) = holes_in true + t * holes_in false].
Proof.
split.
- rewrite size_allpairs_dep /=; congr (_ + _); elim: t {1}0 => //= t IH from.
  by rewrite IH mulSn.
- by rewrite size_map size_iota.
- apply: count_member => u u_in; rewrite /= /other_half /is_one_edge; case lE: link_at => [l|] //.
  have /and4P [_ _ + _] := link_answered u_in lE; case: u {u_in lE} => -[i r] c;
    rewrite /position /place_of /cell_of /=.
  case: direction_of => /=; case: target => s d;
    rewrite -[Some _ == _]/(_ == (i, r, c)) !xpair_eqE ?eqxx // -andbA => /negbTE ->; exact: andbF.
- by apply: (@count_member _ (fun=> is_hole)) => u _; rewrite /= /other_half /is_hole; case: link_at.
Qed.

End Family.
