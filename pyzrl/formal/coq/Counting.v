(* Counting the edges of a grid.
     covered G == the set of occupied cells
     z_at_most m n z <-> no C4-free set of cells of an m x n grid has more than z
   The main results:
     admissible_C4_free : the one-edges of an admissible grid hold no C4
     z_at_most_pairs    : z(m,n) <= m + C(n,2)
     cell_bound         : a limited grid has at most (mn + z(m,n)) / 2 edges *)
From mathcomp Require Import all_ssreflect zify.
From Zrl Require Import Statement.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Section Edges.
Variables (m n : nat) (G : grid m n).
Implicit Types (p q : cell m n) (e : {set cell m n}).

Definition covered := cover (edges G).

Lemma occupiedP p : reflect (occupied G p) (p \in covered).
Proof. by apply: (iffP bigcupP) => [[e eG pe] | [e [eG pe]]]; exists e. Qed.

Lemma two_edge_sym p q : two_edge G p q -> two_edge G q p.
Proof. by case=> pq eG; split; [move/esym | rewrite setUC]. Qed.

Lemma two_edge_occupied p q : two_edge G p q -> occupied G p.
Proof. by case=> _ eG; exists [set p; q]; rewrite set21. Qed.

Lemma one_edge_occupied p : p \in one_edges G -> occupied G p.
Proof. by rewrite inE => eG; exists [set p]; rewrite set11. Qed.

Lemma one_edge_alone p e : p \in one_edges G -> e \in edges G -> p \in e -> e = [set p].
Proof. by rewrite inE => pG eG pe; apply: edges_disjoint eG pG pe (set11 p). Qed.

Lemma two_edge_not_one p q : two_edge G p q -> p \notin one_edges G.
Proof.
case=> pq eG; apply/negP => /one_edge_alone /(_ eG (set21 p q)) /setP /(_ q).
by rewrite set22 inE => /esym /eqP /esym.
Qed.

Lemma two_edge_unique p q q' : two_edge G p q -> two_edge G p q' -> q = q'.
Proof.
case=> pq eG [_ fG]; have /setP /(_ q) := edges_disjoint eG fG (set21 p q) (set21 p q').
by rewrite set22 => /esym /set2P [/esym|].
Qed.

Lemma edge_cases e : e \in edges G ->
  (exists p, e = [set p]) \/ (exists p q, e = [set p; q] /\ two_edge G p q).
Proof.
move=> eG; have [/eqP /cards1P | /eqP /cards2P [p [q [/eqP pq epq]]]] := edge_size eG; first by left.
by right; exists p, q; rewrite /two_edge -epq.
Qed.

Lemma same_edge e p q : e \in edges G -> p \in e -> q \in e -> p = q \/ two_edge G p q.
Proof.
case/edge_cases => [[a ->] /set1P -> /set1P ->| [a [b [-> ab]]]]; first by left.
by have ba := two_edge_sym ab; move=> /set2P [] -> /set2P [] ->; auto.
Qed.

Lemma edge_nonempty e : e \in edges G -> exists p, p \in e.
Proof. by move=> eG; apply/card_gt0P; case: (edge_size eG) => ->. Qed.

Lemma settled_occupied p q : settled G p q -> occupied G p /\ occupied G q.
Proof.
elim=> {p q} //; first by move=> p q _ [].
  by move=> p p' q _ _ [_ ?] _ _ _ [].
by move=> r s c d _ _ pq _; split; [apply: two_edge_occupied pq | apply: two_edge_occupied (two_edge_sym pq)].
Qed.

(* Each edge counts twice: by its two cells, or by its one cell and as a one-edge. *)
Lemma double_total : 2 * total_edges G = #|covered| + #|one_edges G|.
Proof.
have /eqP <- : trivIset (edges G).
  apply/trivIsetP => e f eG fG; apply: contraR => /pred0Pn [p /andP [pe pf]].
  by rewrite (edges_disjoint eG fG pe pf).
have -> : #|one_edges G| = \sum_(e in edges G) (#|e| == 1).
  rewrite -(card_imset _ (@set1_inj _)) -sum1_card big_mkcond [RHS]big_mkcond /=.
  apply: eq_bigr => e _; have [[p ->] | not1] := cards1P.
    by rewrite mem_imset ?inE //; apply: set1_inj.
  by rewrite if_same; case: imsetP => // -[p _ ep]; case: not1; exists p.
rewrite -big_split mulnC -sum_nat_const /=.
by apply: eq_bigr => e /edge_size [] ->.
Qed.

(* No rule settles a diagonal of a C4. *)
Lemma settled_not_C4 p q : settled G p q -> p.1 <> q.1 -> p.2 <> q.2 ->
  ~ [/\ p \in one_edges G, q \in one_edges G, (p.1, q.2) \in one_edges G & (q.1, p.2) \in one_edges G].
Proof.
elim=> {p q} /=.
- by move=> p q _ IH rs cd [] *; apply: IH; [move/esym | move/esym | split].
- by move=> p q _ _ _ [].
- by move=> r s c d _ _ _ _ empty _ _ [_ _ /one_edge_occupied ? /one_edge_occupied ?]; case: empty.
- by move=> r s c d _ _ _ _ _ IH rs cd [] *; apply: IH => //; move/esym.
- by move=> p p' q /two_edge_sym /two_edge_not_one /negP ? _ _ _ _ _ _ _ _ [].
- by move=> r s c d _ _ /two_edge_not_one /negP ? _ _ _ [].
Qed.

Theorem admissible_C4_free : admissible G -> C4_free (one_edges G).
Proof.
case=> _ orthogonal r s c d rs cd [rc [rd [sc sd]]].
have [|||p [q [/set1P -> [/set1P ->]]]] := orthogonal [set (r, c)] [set (s, d)].
- by rewrite inE in rc.
- by rewrite inE in sd.
- by case/set1_inj.
by move/settled_not_C4; apply.
Qed.

End Edges.

Definition z_at_most m n z := forall A : {set cell m n}, C4_free A -> #|A| <= z.

(* A row with k cells has at least k - 1 pairs of columns, and no pair is in two rows. *)
Theorem z_at_most_pairs m n : z_at_most m n (m + 'C(n, 2)).
Proof.
move=> A free; pose row r := [set c | (r, c) \in A].
pose pairs r := [set P : {set 'I_n} | P \subset row r & #|P| == 2].
have -> : #|A| = \sum_r #|row r|.
  under eq_bigr do rewrite -sum1_card.
  by rewrite pair_big_dep -sum1_card; apply: eq_bigl => -[r c]; rewrite inE.
apply: (@leq_trans (\sum_r (1 + #|pairs r|))).
  by apply: leq_sum => r _; rewrite cards_draws; case: #|_| => // k; rewrite binS bin1; lia.
rewrite big_split /= sum1_card card_ord leq_add2l.
rewrite -[n in 'C(n, 2)]card_ord -card_draws -sum1_card.
under eq_bigr do rewrite -sum1_card.
rewrite (exchange_big_dep (fun P => P \in [set P : {set 'I_n} | #|P| == 2])) /=; last first.
  by move=> r P _; rewrite !inE => /andP [].
apply: leq_sum => P; rewrite inE => /cards2P [c [d [/eqP cd ->]]].
rewrite sum1dep_card; apply/card_le1_eqP => r s; rewrite !inE !subUset !sub1set !inE.
move=> /andP [/andP [rc rd] _] /andP [/andP [sc sd] _].
by have [// | /eqP rs] := eqVneq r s; case: (free r s c d).
Qed.

Lemma admissible_limited m n (G : grid m n) : admissible G -> z_at_most m n #|one_edges G| -> limited G.
Proof. by move/admissible_C4_free. Qed.

Theorem cell_bound m n z (G : grid m n) : z_at_most m n z -> limited G -> total_edges G <= (m * n + z) %/ 2.
Proof.
move=> most [/most ones _]; have := double_total G.
by have := max_card (mem (covered G)); rewrite card_prod !card_ord -/#|covered G|; lia.
Qed.
