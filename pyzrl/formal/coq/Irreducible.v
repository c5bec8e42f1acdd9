(* An admissible grid is irreducible.
     bilinear a i x y == the i-th form of a sum of squares with the coefficients a
           gram a p q == the inner product of the vectors that a gives to the cells p and q
   The main result is admissible_irreducible. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum matrix mxalgebra.
From Zrl Require Import Statement Counting.
Set SsrOldRewriteGoalsOrder.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Irreducible.
Variables (m n : nat) (R : rcfType).
Implicit Types (p q : cell m n) (x : 'I_m -> R) (y : 'I_n -> R).

Let basis k (i j : 'I_k) : R := (j == i)%:R.

Section OneSum.
Variables (I : finType) (a : I -> cell m n -> R).

Definition bilinear i x y := \sum_p a i p * x p.1 * y p.2.
Definition products x y x' y' := \sum_i bilinear i x y * bilinear i x' y'.
Definition gram p q := \sum_i a i p * a i q.

Lemma productsC x y x' y' : products x y x' y' = products x' y' x y.
Proof. by apply: eq_bigr => i _; rewrite mulrC. Qed.

Lemma products_add_x u v y x' y' : products (u \+ v) y x' y' = products u y x' y' + products v y x' y'.
Proof.
rewrite -big_split; apply: eq_bigr => i _ /=; rewrite -mulrDl -big_split; congr (_ * _).
by apply: eq_bigr => p _ /=; rewrite mulrDr mulrDl.
Qed.

Lemma products_add_y x u v x' y' : products x (u \+ v) x' y' = products x u x' y' + products x v x' y'.
Proof.
rewrite -big_split; apply: eq_bigr => i _ /=; rewrite -mulrDl -big_split; congr (_ * _).
by apply: eq_bigr => p _ /=; rewrite mulrDr.
Qed.

Lemma bilinear_basis i r c : bilinear i (basis r) (basis c) = a i (r, c).
Proof.
rewrite /bilinear (bigD1 (r, c)) //= /basis !eqxx !mulr1 big1 ?addr0 // => -[s d] /=.
by rewrite xpair_eqE negb_and => /orP [] /negbTE ->; rewrite mulr0 ?mul0r.
Qed.

Lemma products_basis r c s d : products (basis r) (basis c) (basis s) (basis d) = gram (r, c) (s, d).
Proof. by apply: eq_bigr => i _; rewrite !bilinear_basis. Qed.

Lemma gramC p q : gram p q = gram q p.
Proof. by apply: eq_bigr => i _; rewrite mulrC. Qed.

Lemma gram_null p q : gram p p = 0 -> gram p q = 0.
Proof.
move/psumr_eq0P => null; apply: big1 => i _.
by have /eqP := null (fun j _ => sqr_ge0 (a j p)) i isT; rewrite mulf_eq0 orbb => /eqP ->; rewrite mul0r.
Qed.

Lemma distance_of_units p q : gram p p = 1 -> gram q q = 1 ->
  \sum_i (a i p - a i q) ^+ 2 = (1 - gram p q) *+ 2.
Proof.
move=> pp qq; under eq_bigr do rewrite sqrrB.
rewrite big_split sumrB sumrMnl /= [X in X - _]pp [X in _ + X = _]qq.
by rewrite mulrnBl addrAC.
Qed.

Lemma gram_le1 p q : gram p p = 1 -> gram q q = 1 -> gram p q <= 1.
Proof.
move=> pp qq; rewrite -subr_ge0 -(@pmulrn_lge0 _ _ 2) // -distance_of_units //.
by apply: sumr_ge0 => i _; apply: sqr_ge0.
Qed.

Lemma gram_equal p p' q : gram p p = 1 -> gram p' p' = 1 -> gram p p' = 1 -> gram p q = gram p' q.
Proof.
move=> pp pp' one; have := distance_of_units pp pp'; rewrite one subrr mul0rn => /psumr_eq0P null.
apply: eq_bigr => i _; congr (_ * _).
by have /eqP := null (fun j _ => sqr_ge0 _) i isT; rewrite sqrf_eq0 subr_eq0 => /eqP.
Qed.

End OneSum.

Lemma double_inj (u v : R) : u + u = v + v -> u = v.
Proof. by rewrite -!mulr2n => /(@pmulrnI R 2 isT). Qed.

Lemma middle_terms (u v w z u' v' w' z' : R) :
  u = u' -> z = z' -> u + v + (w + z) = u' + v' + (w' + z') -> v + w = v' + w'.
Proof. by move=> <- <-; rewrite -!addrA => /addrI; rewrite !addrA => /addIr. Qed.

(* Two sums of squares for one form: compare the coefficients of x_r x_s y_c y_d. *)
Lemma rectangle_identity (I J : finType) (a : I -> cell m n -> R) (b : J -> cell m n -> R) :
  (forall x y, products a x y x y = products b x y x y) ->
  forall r s c d, gram a (r, c) (s, d) + gram a (r, d) (s, c) = gram b (r, c) (s, d) + gram b (r, d) (s, c).
Proof.
move=> same r s c d.
have same_x x y y' : products a x y x y' = products b x y x y'.
  have := same x (y \+ y'); rewrite !products_add_y ![products _ _ _ _ (_ \+ _)]productsC !products_add_y.
  by move/(middle_terms (same _ _) (same _ _)); rewrite ![products _ x y' x y]productsC => /double_inj.
have := same_x (basis r \+ basis s) (basis c) (basis d).
rewrite !products_add_x ![products _ _ _ (_ \+ _) _]productsC !products_add_x.
by move/(middle_terms (same_x _ _ _) (same_x _ _ _)); rewrite !products_basis ![gram _ (s, d) _]gramC.
Qed.

Variable G : grid m n.

(* The coefficients of the grid's own sum of squares. *)
Let own (e : {set cell m n}) p : R := ((e \in edges G) && (p \in e))%:R.

Lemma form_own x y : form G x y = products own x y x y.
Proof.
rewrite /form big_mkcond; apply: eq_bigr => e _; rewrite -expr2 /bilinear /own.
case: ifP => _ /=; last by rewrite big1 ?expr0n // => p _; rewrite !mul0r.
by rewrite big_mkcond; congr (_ ^+ 2); apply: eq_bigr => p _; case: ifP; rewrite ?mul1r ?mul0r.
Qed.

Lemma own_gram e p q : e \in edges G -> p \in e -> gram own p q = (q \in e)%:R.
Proof.
move=> eG pe; rewrite /gram (bigD1 e) //= /own eG pe mul1r big1 ?addr0 // => f /eqP fe.
by case: andP => [[fG pf] | _]; [case: fe; apply: edges_disjoint fG eG pf pe | rewrite mul0r].
Qed.

Lemma own_hole p q : hole G p -> gram own p q = 0.
Proof.
by move=> empty; apply: big1 => e _; rewrite /own; case: andP => [? | _]; [case: empty; exists e | rewrite mul0r].
Qed.

Lemma own_two_edge p q : two_edge G p q -> gram own p q = 1.
Proof. by case=> _ eG; rewrite (own_gram _ eG) ?set21 ?set22. Qed.

Lemma own_unit p : occupied G p -> gram own p p = 1.
Proof. by case=> e [eG pe]; rewrite (own_gram _ eG) ?pe. Qed.

Section AnotherSum.
Variables (k : nat) (a : 'I_k -> cell m n -> R).
Hypothesis same_form : forall x y, products a x y x y = products own x y x y.

Let rectangle := rectangle_identity same_form.

Lemma agree_on_line p q : p.1 = q.1 \/ p.2 = q.2 -> gram a p q = gram own p q.
Proof.
case: p q => r c [s d] /= line; apply: double_inj; have := rectangle r s c d.
by case: line => -> //; rewrite ![gram _ (s, d) _]gramC.
Qed.

Lemma gram_unit p : occupied G p -> gram a p p = 1.
Proof. by move/own_unit <-; apply: agree_on_line; left. Qed.

Lemma agree_at_hole p q : hole G p -> gram a p q = gram own p q.
Proof. by move=> empty; rewrite own_hole // gram_null // agree_on_line ?own_hole //; left. Qed.

Lemma agree_by_transfer r s c d :
  gram a (r, d) (s, c) = gram own (r, d) (s, c) -> gram a (r, c) (s, d) = gram own (r, c) (s, d).
Proof. by move=> agree; have := rectangle r s c d; rewrite agree => /addIr. Qed.

(* What "settled" certifies. *)
Theorem settled_agree p q : settled G p q -> gram a p q = gram own p q.
Proof.
have both u v : two_edge G u v -> occupied G u /\ occupied G v.
  by move=> uv; split; [apply: two_edge_occupied uv | apply: two_edge_occupied (two_edge_sym uv)].
elim=> {p q}.
- by move=> p q _; rewrite ![gram _ p q]gramC.
- by move=> p q _ _ _ /agree_on_line.
- move=> r s c d _ _ _ _ empty; apply: agree_by_transfer.
  by case: empty => /agree_at_hole agree //; rewrite ![gram _ (r, d) _]gramC.
- by move=> r s c d _ _ _ _ _ /agree_by_transfer.
- move=> p p' q pp' _ resolved _ _ _ agree; have [op op'] := both _ _ pp'.
  rewrite own_two_edge // in resolved; rewrite -(@gram_equal _ a p) ?gram_unit // agree.
  by apply: gram_equal; rewrite ?own_unit ?own_two_edge.
- move=> r s c d _ _ first second; have := rectangle r s c d; rewrite !own_two_edge // => sum.
  have le1 u v : two_edge G u v -> gram a u v <= 1 by case/both => *; apply: gram_le1; apply: gram_unit.
  apply/eqP; rewrite eq_le (le1 _ _ first) /= -subr_ge0.
  by rewrite (canRL (addrK _) sum) addrAC addrK subr_ge0 (le1 _ _ second).
Qed.

Hypothesis G_admissible : admissible G.

Lemma gram_in_edge e p p' q : e \in edges G -> p \in e -> p' \in e -> gram a p q = gram a p' q.
Proof.
move=> eG pe p'e; have [-> // | pp'] := same_edge eG pe p'e.
apply: gram_equal; try by apply: gram_unit; exists e.
by rewrite settled_agree ?own_two_edge //; apply: G_admissible.1.
Qed.

Lemma edges_orthonormal e f p q : e \in edges G -> f \in edges G -> p \in e -> q \in f -> gram a p q = (e == f)%:R.
Proof.
move=> eG fG pe qf; have [ef | /eqP ef] := eqVneq e f.
  by rewrite (gram_in_edge _ fG _ qf) -?ef // gram_unit //; exists f.
have [u [v [ue [vf /settled_agree agree]]]] := G_admissible.2 e f eG fG ef.
rewrite (gram_in_edge _ eG pe ue) gramC (gram_in_edge _ fG qf vf) gramC agree (own_gram _ eG ue).
by case: (boolP (v \in e)) => // ve; case: ef; apply: edges_disjoint eG fG ve vf.
Qed.

(* There is no room in R^k for more than k orthonormal vectors. *)
Lemma total_le_length : (total_edges G <= k)%N.
Proof.
pose cell_of (i : 'I_#|edges G|) := xchoose (edge_nonempty (enum_valP i)).
pose M := \matrix_(i, j) a j (cell_of i).
apply: (@mulmx1_min _ _ _ M M^T); apply/matrixP => i j.
rewrite !mxE -(inj_eq enum_val_inj) -(@edges_orthonormal _ _ (cell_of i) (cell_of j)) ?enum_valP //.
- by apply: eq_bigr => l _; rewrite !mxE.
- exact: (xchooseP (edge_nonempty (enum_valP i))).
- exact: (xchooseP (edge_nonempty (enum_valP j))).
Qed.

End AnotherSum.

Theorem admissible_irreducible : admissible G -> irreducible G R.
Proof. by move=> adm k [a same]; apply: (@total_le_length k a) adm => x y; rewrite -form_own same. Qed.

End Irreducible.
