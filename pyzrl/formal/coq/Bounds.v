(* What a witness says about the two numbers.
     at_cell_bound m n <-> z_RL(m,n) = z_2(m,n) = floor((m(n + 1) + C(n,2)) / 2)
   The results:
     witness_irreducible   : its form has no shorter sum of squares
     witness_limited       : with z(m,n) one-edges it is limited
     witness_at_cell_bound : at the cell bound it gives z_RL and z_2
     tall_witness          : the same with m + C(n,2) one-edges
     tall_board            : the same for a board with m + C(n,2) one-edges and at most one hole *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From Zrl Require Import Statement Counting Irreducible Boards.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Theorem witness_irreducible m n z v : witness m n z v ->
  exists G : grid m n, admissible G /\ (forall R : rcfType, irreducible G R) /\ total_edges G = v.
Proof. by case=> G [adm _ total]; exists G; do 2!split => //; move=> R; apply: admissible_irreducible. Qed.

Theorem witness_limited m n z v : witness m n z v -> z_at_most m n z ->
  exists G : grid m n, limited G /\ admissible G /\ total_edges G = v.
Proof. by case=> G [adm <- total] /(admissible_limited adm); exists G. Qed.

Theorem witness_at_cell_bound m n z v : witness m n z v -> z_at_most m n z -> v = (m * n + z) %/ 2 ->
  z_RL_is m n v /\ z_2_is m n v.
Proof.
move=> w most vE; have [G [lim [adm total]]] := witness_limited w most.
have upper (H : grid m n) : limited H -> total_edges H <= v by rewrite vE; apply: cell_bound.
split => [|R]; (split; [exists G; do 2!split => // | by move=> H /upper]).
exact: admissible_irreducible.
Qed.

Definition at_cell_bound m n :=
  z_RL_is m n ((m * (n + 1) + 'C(n, 2)) %/ 2) /\ z_2_is m n ((m * (n + 1) + 'C(n, 2)) %/ 2).

Theorem tall_witness m n z v : witness m n z v -> z = m + 'C(n, 2) -> v = (m * (n + 1) + 'C(n, 2)) %/ 2 ->
  at_cell_bound m n.
Proof.
by move=> + zE vE; rewrite /at_cell_bound -vE zE => /witness_at_cell_bound; apply; [apply: z_at_most_pairs | lia].
Qed.

(* With m + C(n,2) one-edges and at most one hole. *)
Theorem tall_board (R C : eqType) (B : board R C) m n : well_formed B -> all_known B ->
  size (rows B) = m -> size (columns B) = n -> ones B = m + 'C(n, 2) -> holes B <= 1 -> at_cell_bound m n.
Proof.
move=> formed /(board_witness formed) [v] + + mE nE z few; rewrite mE nE => w total.
by apply: (tall_witness w z); lia.
Qed.
