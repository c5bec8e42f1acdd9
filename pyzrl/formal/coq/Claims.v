(* From witnesses to the theorems that Result.v states. The hypotheses on numbers are closed by computation.
     is_tall_or_wide m n z == z is m + C(n,2) or n + C(m,2), so that no C4-free set of cells is larger
   For one grid:
     witness_rank       : it is admissible and irreducible
     witness_attained   : and limited
     witness_is_largest : and gives z_RL and z_2
   For the members of a family: members_attained and members_at_cell_bound.
   For a single n: cell_bound_linear and cell_bound_halved spell out the formula. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From Zrl Require Import Statement Counting Irreducible Boards Bounds.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma z_at_most_turned m n z : z_at_most m n z -> z_at_most n m z.
Proof.
move=> most A free; pose turn (p : cell n m) : cell m n := (p.2, p.1).
have turn_inj : injective turn by move=> [? ?] [? ?] [-> ->].
rewrite -(card_imset _ turn_inj); apply: most => r s c d rs cd.
have turned a b : (a, b) \in turn @: A -> (b, a) \in A by rewrite -(mem_imset _ _ turn_inj).
by case=> /turned ? [/turned ? [/turned ? /turned ?]]; apply: (free c d r s).
Qed.

Definition is_tall_or_wide m n z := (z == m + 'C(n, 2)) || (z == n + 'C(m, 2)).

Lemma tall_or_wide_at_most m n z : is_tall_or_wide m n z -> z_at_most m n z.
Proof. by case/orP => /eqP ->; [| apply: z_at_most_turned]; apply: z_at_most_pairs. Qed.

Theorem witness_rank m n z v : witness m n z v ->
  exists G : grid m n, admissible G /\ (forall R, irreducible G R) /\ #|one_edges G| = z /\ total_edges G = v.
Proof. by case=> G [adm ones total]; exists G; do 2!split => //; move=> R; apply: admissible_irreducible. Qed.

Theorem witness_attained m n z v : witness m n z v -> is_tall_or_wide m n z ->
  exists G : grid m n, limited G /\ admissible G /\ (forall R, irreducible G R) /\ total_edges G = v.
Proof.
move=> /witness_limited w /tall_or_wide_at_most /w [G [lim [adm total]]].
by exists G; do 3!split => //; move=> R; apply: admissible_irreducible.
Qed.

Theorem witness_is_largest m n z v : witness m n z v -> is_tall_or_wide m n z -> v = (m * n + z) %/ 2 ->
  z_RL_is m n v /\ z_2_is m n v.
Proof. by move=> w /tall_or_wide_at_most; apply: witness_at_cell_bound. Qed.

Section Members.
Variables m n z v h dv start : nat.
Hypotheses (members : forall t, start <= t -> witness (m + t * h) n (z + t * h) (v + t * dv)) (tall : z = m + 'C(n, 2)).

Theorem members_attained t : start <= t ->
  exists G : grid (m + t * h) n, limited G /\ admissible G /\ (forall R, irreducible G R) /\ total_edges G = v + t * dv.
Proof. by move/members/witness_attained; apply; rewrite /is_tall_or_wide tall addnAC eqxx. Qed.

Theorem members_at_cell_bound least rest :
  v = (m * (n + 1) + 'C(n, 2)) %/ 2 -> 2 * dv = h * (n + 1) -> 0 < h -> least = m + start * h -> rest = m %% h ->
  forall rows, least <= rows -> rows %% h = rest -> at_cell_bound rows n.
Proof.
move=> vE dvE h_pos -> -> rows late /eqP; have m_le : m <= rows by apply: leq_trans (leq_addr _ _) late.
rewrite eqn_mod_dvd // => /dvdnP [t tE]; move: late; rewrite -(subnKC m_le) tE leq_add2l leq_pmul2r // => /members w.
by apply: (tall_witness w); move/(congr1 (muln t)): dvE; lia.
Qed.

End Members.

Lemma cell_bound_halved m n a b : at_cell_bound m n -> a = n + 1 -> b = 'C(n, 2) ->
  z_RL_is m n ((a * m + b) %/ 2) /\ z_2_is m n ((a * m + b) %/ 2).
Proof. by move=> + -> ->; rewrite mulnC. Qed.

Lemma cell_bound_linear m n a b : at_cell_bound m n -> 2 * a = n + 1 -> b = 'C(n, 2) %/ 2 ->
  z_RL_is m n (a * m + b) /\ z_2_is m n (a * m + b).
Proof. by move=> + aE ->; rewrite /at_cell_bound -aE mulnCA (mulnC 2) divnMDl // (mulnC m). Qed.
