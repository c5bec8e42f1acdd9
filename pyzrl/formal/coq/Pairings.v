(* Grids as relations on the cells, which are easy to permute and to transpose.
         pairing_of G == the relation that joins the halves of each two-edge, and each one-edge to itself
   loops J, unpaired J == the one-edges and the holes of such a relation J
           apart p q <-> p and q share no row and no column
           corner p q == the cell in the row of p and the column of q
     obstruction J S <-> no rule can be the first to settle a pair of S
          accepted J <-> J pairs cells off, and its only obstruction is empty
     permuted f g p == the cell p, with f applied to its row and g to its column
     transposed p == the cell p, with its row and its column exchanged
   keeps_rectangles f <-> f is a bijection of cells that takes rectangles to rectangles, as those two do
   The main results are admissible_accepted and accepted_preimage. *)
From mathcomp Require Import all_ssreflect.
From Zrl Require Import Statement Counting.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Section Pairings.
Variables m n : nat.
Implicit Types (p q : cell m n) (J : rel (cell m n)) (G : grid m n).

Definition apart p q := (p.1 != q.1) && (p.2 != q.2).
Definition corner p q : cell m n := (p.1, q.2).

Lemma apart_neq p q : apart p q -> p <> q.
Proof. by move=> + pq; rewrite pq /apart eqxx. Qed.

(* The conditions shut out line, symmetry, hole and transfer, complementary, and saturation. *)
Definition obstruction J (S : cell m n -> cell m n -> Prop) := forall p q, S p q ->
  [/\ apart p q, S q p, S (corner p q) (corner q p), ~~ (J p q && J (corner p q) (corner q p))
    & exists2 p', J p p' & S p p' \/ S p' q].

Record accepted J : Prop := Accepted {
  joined_sym : forall p q, J p q -> J q p;
  joined_unique : forall p q q', J p q -> J p q' -> q = q';
  unobstructed : forall S, obstruction J S -> forall p q, ~ S p q }.

Definition loops J := [set p | J p p].
Definition unpaired J := [set p | ~~ [exists q, J p q]].

Definition pairing_of G : rel (cell m n) := fun p q => [set p; q] \in edges G.

Lemma pairing_sym G p q : pairing_of G p q -> pairing_of G q p.
Proof. by rewrite /pairing_of setUC. Qed.

Lemma pairing_unique G p q q' : pairing_of G p q -> pairing_of G p q' -> q = q'.
Proof.
move=> eG fG; have ef := edges_disjoint eG fG (set21 p q) (set21 p q').
have := set22 p q; rewrite ef => /set2P [qp | //].
by have := set22 p q'; rewrite -ef qp => /set2P [].
Qed.

Lemma pairing_occupied G p q : pairing_of G p q -> occupied G p.
Proof. by exists [set p; q]; rewrite set21. Qed.

Lemma loops_pairing G : loops (pairing_of G) = one_edges G.
Proof. by apply/setP => p; rewrite !inE /pairing_of setUid. Qed.

Lemma unpaired_pairing G : unpaired (pairing_of G) = ~: covered G.
Proof.
apply/setP => p; rewrite !inE; congr (~~ _); apply/existsP/occupiedP => [[q /pairing_occupied] // | [e [eG]]].
have [[a ea] | [a [b [ea _]]]] := edge_cases eG; rewrite ea in eG *.
  by move/set1P ->; exists a; rewrite /pairing_of setUid.
by case/set2P => ->; [exists b | exists a; apply: pairing_sym].
Qed.

Lemma settled_not_obstructed G S p q : obstruction (pairing_of G) S -> settled G p q -> ~ S p q.
Proof.
move=> closed; have occupied_S u v : S u v -> occupied G u by case/closed => _ _ _ _ [w /pairing_occupied].
elim=> {p q}.
- by move=> p q _ IH /closed [].
- by move=> p q _ _ _ line /closed [/andP [/eqP ? /eqP ?]]; case: line.
- move=> r s c d _ _ _ _ empty /closed [_ _ companion _ _].
  by have [_ /occupied_S ? _ _ _] := closed _ _ companion; move/occupied_S: companion; case: empty.
- by move=> r s c d _ _ _ _ _ IH /closed [].
- move=> p p' q [_ /pairing_sym p'p] _ resolved _ _ _ IH /closed [_ _ _ _ [u /(pairing_unique p'p) <-]].
  by case=> // /closed [].
- by move=> r s c d _ _ [_ first] [_ second] /closed [_ _ _]; rewrite /pairing_of first second.
Qed.

Theorem admissible_accepted G : admissible G -> accepted (pairing_of G).
Proof.
case=> resolved orthogonal; split; [exact: pairing_sym | exact: pairing_unique | move=> S closed].
have flip p q : S p q -> S q p by case/closed.
have other_half e p p' q : e \in edges G -> p \in e -> p' \in e -> S p q -> S p' q.
  move=> eG pe p'e; have [-> // | pp'] := same_edge eG pe p'e.
  case/closed => _ _ _ _ [u /(pairing_unique pp'.2) <-] [] //.
  by move/(settled_not_obstructed closed (resolved _ _ pp')).
have edge_of p q : S p q -> occupied G p by case/closed => _ _ _ _ [w /pairing_occupied].
move=> p q pq; have [[e [eG pe]] [f [fG qf]]] := (edge_of _ _ pq, edge_of _ _ (flip _ _ pq)).
have [ef | /eqP ef] := eqVneq e f.
  by rewrite -ef in qf; have /closed [/apart_neq] := other_half _ _ _ _ eG pe qf pq.
have [u [v [ue [vf /(settled_not_obstructed closed)]]]] := orthogonal e f eG fG ef.
by apply; apply/flip/(other_half f q) => //; apply/flip/(other_half e p).
Qed.

End Pairings.

Section Preimage.
Variables (m n m' n' : nat) (f : cell m' n' -> cell m n).

Definition keeps_rectangles := bijective f /\ forall p q, apart p q ->
  apart (f p) (f q) /\
  let companion := (corner (f p) (f q), corner (f q) (f p)) in
  companion = (f (corner p q), f (corner q p)) \/ companion = (f (corner q p), f (corner p q)).

Hypothesis f_keeps : keeps_rectangles.

Theorem accepted_preimage J : accepted J -> accepted (relpre f J).
Proof.
case: f_keeps => /bij_inj f_inj rectangles [sym unique free].
split=> [p q /sym // | p q q' pq /(unique _ _ _ pq) /f_inj // | S closed p q pq].
pose image u v := exists p q, [/\ u = f p, v = f q & S p q].
have imaged u v : S u v -> image (f u) (f v) by exists u, v.
apply: (free image _ _ _ (imaged _ _ pq)) => {p q pq} _ _ [p [q [-> ->]]].
case/closed => /rectangles [far same] qp companion /= not_both [p' pp' next].
have [_ companion' _ _ _] := closed _ _ companion.
split => //; [exact: imaged | | | by exists (f p') => //; case: next; auto].
  by case: same => /pair_equal_spec [-> ->]; apply: imaged.
by case: same => /pair_equal_spec [-> ->] //; apply: contra not_both => /andP [-> /sym].
Qed.

Lemma card_preimage (A : {set cell m n}) : #|f @^-1: A| = #|A|.
Proof. by apply/on_card_preimset/onW_bij; case: f_keeps. Qed.

Lemma loops_preimage J : loops (relpre f J) = f @^-1: loops J.
Proof. by apply/setP => p; rewrite !inE. Qed.

Lemma card_unpaired_preimage J : #|unpaired (relpre f J)| = #|unpaired J|.
Proof.
rewrite -card_preimage; apply: eq_card => p; rewrite !inE; congr (~~ _); case: f_keeps => -[g _ gK] _.
by apply/existsP/existsP => -[q pq]; [exists (f q) | exists (g q); rewrite /= gK].
Qed.

End Preimage.

Definition permuted m n (f : 'I_m -> 'I_m) (g : 'I_n -> 'I_n) (p : cell m n) : cell m n := (f p.1, g p.2).
Definition transposed {m n} (p : cell m n) : cell n m := (p.2, p.1).

Lemma permuted_keeps_rectangles m n f g : injective f -> injective g -> keeps_rectangles (@permuted m n f g).
Proof.
move=> f_inj g_inj; split; first by apply: injF_bij => -[r c] [s d] [/f_inj -> /g_inj ->].
by move=> p q; rewrite /apart /= (inj_eq f_inj) (inj_eq g_inj); split => //; left.
Qed.

Lemma transposed_keeps_rectangles m n : keeps_rectangles (@transposed m n).
Proof.
split; first by exists transposed; case.
by move=> p q; rewrite /apart /= andbC; split => //; right.
Qed.

Lemma C4_free_transposed m n (A : {set cell m n}) : C4_free A -> C4_free (transposed @^-1: A).
Proof. by move=> free r s c d rs cd; rewrite !inE => -[? [? [? ?]]]; apply: (free c d r s). Qed.
