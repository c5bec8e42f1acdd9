(* Small facts that show the definitions of Statement.v to mean what they say.
     full_grid m n == the m x n grid whose cells are all one-edges
   The facts:
     C4_not_admissible, C4_not_irreducible, C4_not_limited : the full 2 x 2 grid fails all three
     irreducible_is_rank : a grid's form is a sum of as many squares as it has edges, so "irreducible" says that
                           this number is its SOS rank
     z_2_2               : z_RL(2,2) = z_2(2,2) = 3, from a board written by hand
     largest_total_unique : a shape has one value at most *)
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From Zrl Require Import Statement Counting Boards Bounds Data Admissible.
Set SsrOldRewriteGoalsOrder.
Import GRing.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

Section FullGrid.
Variables m n : nat.

Let singletons := [set [set p] | p : cell m n].

Lemma singletons_size e : e \in singletons -> #|e| = 1 \/ #|e| = 2.
Proof. by case/imsetP => p _ ->; left; rewrite cards1. Qed.

Lemma singletons_disjoint e f p : e \in singletons -> f \in singletons -> p \in e -> p \in f -> e = f.
Proof. by case/imsetP => q _ -> /imsetP [u _ ->] /set1P <- /set1P <-. Qed.

Definition full_grid := Grid singletons_size singletons_disjoint.

Lemma full_grid_one_edges p : p \in one_edges full_grid.
Proof. by rewrite inE imset_f. Qed.

Lemma full_grid_total : total_edges full_grid = m * n.
Proof. by rewrite /total_edges card_imset ?card_prod ?card_ord //; apply: set1_inj. Qed.

Lemma full_grid_form (R : rcfType) (x : 'I_m -> R) y : form full_grid x y = (\sum_r \sum_c (x r * y c) ^+ 2)%R.
Proof.
rewrite /form big_imset /=; last by move=> p q _ _ /set1_inj.
by rewrite pair_bigA; apply: eq_bigr => p _; rewrite big_set1.
Qed.

End FullGrid.

Lemma C4_not_free : ~ C4_free (one_edges (full_grid 2 2)).
Proof. by move/(_ ord0 ord_max ord0 ord_max); apply; rewrite ?full_grid_one_edges. Qed.

Theorem C4_not_admissible : ~ admissible (full_grid 2 2).
Proof. by move/admissible_C4_free/C4_not_free. Qed.

Theorem C4_not_limited : ~ limited (full_grid 2 2).
Proof. by case=> /C4_not_free. Qed.

(* (x0^2 + x1^2)(y0^2 + y1^2) = (x0 y0 + x1 y1)^2 + (x0 y1 - x1 y0)^2 *)
Theorem C4_not_irreducible (R : rcfType) : ~ irreducible (full_grid 2 2) R.
Proof.
move/(_ 2); rewrite full_grid_total => irreducible; suff /irreducible : sum_of_squares (full_grid 2 2) R 2 by [].
pose coefficient (i r c : nat) : R :=
  match i, r, c with 0, 0, 0 | 0, 1, 1 | 1, 0, 1 => 1%R | 1, 1, 0 => (-1)%R | _, _, _ => 0%R end.
exists (fun (i : 'I_2) (p : cell 2 2) => coefficient i p.1 p.2) => x y; rewrite full_grid_form.
under [RHS]eq_bigr => i _ do rewrite -(pair_bigA _ (fun r c : 'I_2 => coefficient i r c * x r * y c)%R).
rewrite !big_ord_recl !big_ord0 /= !(mul0r, mul1r, mulN1r, addr0, add0r, mulNr).
move: (x _) (x _) (y _) (y _) => b a d c; rewrite sqrrB sqrrD.
rewrite [(a * d * _)%R]mulrACA [(a * c * _)%R]mulrACA [(d * c)%R]mulrC.
move: ((a * b * (c * d)) *+ 2)%R => mixed; rewrite [in RHS]addrACA [(_ + mixed + _)%R]addrACA subrr addr0.
by congr (_ + _)%R; rewrite addrC.
Qed.

Theorem irreducible_is_rank m n (G : grid m n) (R : rcfType) : sum_of_squares G R (total_edges G).
Proof.
exists (fun (i : 'I_#|edges G|) p => (p \in (enum_val i : {set cell m n}))%:R%R) => x y; rewrite /form big_enum_val;
  apply: eq_bigr => i _.
by rewrite big_mkcond; congr (_ ^+ 2)%R; apply: eq_bigr => p _; case: ifP; rewrite ?mul1r ?mul0r.
Qed.

Theorem largest_total_unique m n (P : grid m n -> Prop) v v' : largest_total P v -> largest_total P v' -> v = v'.
Proof.
case=> -[G [? [? <-]]] most [[H [? [? <-]]] most'].
by apply/eqP; rewrite eqn_leq most // most'.
Qed.

(* Three one-edges and a hole. *)
Theorem z_2_2 : z_RL_is 2 2 3 /\ z_2_is 2 2 3.
Proof.
pose B := Board [:: false; true] [:: false; true] (fun p => if p.1 && p.2 then None else Some p).
apply: (@tall_board _ _ B 2 2) => //; first exact: is_well_formed_sound.
move=> [[] []] [[] []] _ _; do ?[by apply: known_line; auto | exact: known_hole | exact/known_sym/known_hole].
  exact/known_transfer/known_hole.
exact/known_transfer/known_sym/known_hole.
Qed.
