(* A checker for a value's certificate under rw3plus, as pyzrl/checkers/values.py.
   z_RL_between m n lower upper <-> some limited admissible grid has the total lower, and none has more than upper.
                            With lower = upper this is z_RL_is.
   check_most m n z least levels skeletons == z(m,n) <= z, since the list for `least` one-edges has none with more
   The results:
     check_most_sound    : the bound on z(m,n)
     excluded_transposed : an exclusion for m x n is one for n x m
     value_by_exclusion  : the bounds that a witness and an exclusion give
     value_by_cells      : the bounds that a witness and the cell bound give
   At the cell bound itself witness_at_cell_bound of Bounds.v gives z_2 too. *)
From mathcomp Require Import all_ssreflect zify.
From Zrl Require Import Statement Counting Boards Bounds Data Pairings Skeletons Exclusion.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Definition z_RL_between m n lower upper :=
  (exists G : grid m n, limited G /\ admissible G /\ total_edges G = lower) /\
  (forall G : grid m n, limited G -> admissible G -> total_edges G <= upper).

Definition check_most m n z least (levels skeletons : datum) :=
  [&& check_skeletons m n least levels skeletons, least <= z.+1 &
      all (fun rows => count (is_one rows) (all_cells m n) <= z) (read_skeletons n skeletons)].

Theorem check_most_lists m n z least levels skeletons :
  check_most m n z least levels skeletons -> lists_all m least (read_skeletons n skeletons).
Proof. by case/andP => /check_skeletons_sound. Qed.

Theorem check_most_sound m n z least levels skeletons : check_most m n z least levels skeletons -> z_at_most m n z.
Proof. by case/and3P => /check_skeletons_sound; apply: listed_z_at_most. Qed.

Theorem excluded_transposed m n z h : excluded m n z h -> excluded n m z h.
Proof.
move=> many J acc free large; have keeps := transposed_keeps_rectangles m n.
rewrite -(card_unpaired_preimage keeps); apply: (many _ (accepted_preimage keeps acc)); rewrite loops_preimage.
  exact: C4_free_transposed.
by rewrite (card_preimage keeps).
Qed.

Theorem value_by_cells m n z lower upper :
  witness m n z lower -> z_at_most m n z -> (m * n + z) %/ 2 == upper -> z_RL_between m n lower upper.
Proof. by move=> w most /eqP <-; split => [|G /(cell_bound most) //]; apply: witness_limited w most. Qed.

Theorem value_by_exclusion m n z h lower upper : witness m n z lower -> z_at_most m n z -> excluded m n z h ->
  m * n + z == 2 * upper.+1 + h -> z_RL_between m n lower upper.
Proof.
move=> w most many /eqP cells; split => [|G [free largest] adm]; first exact: witness_limited w most.
have large : z <= #|one_edges G| by case: w => H [/admissible_C4_free /largest + <- _].
have := many _ (admissible_accepted adm); rewrite loops_pairing unpaired_pairing => /(_ free large).
have := cardsC (covered G); have := double_total G; have := most _ free; rewrite card_prod !card_ord.
by move: #|one_edges G| #|covered G| #|~: covered G| cells; clear; lia.
Qed.
