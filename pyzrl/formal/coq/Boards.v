(* Grids as plain data, on which checkers can compute.
        board R C == lists of rows and of columns, of any types, and a function mate on the cells:
                     None at a hole, the cell itself at a one-edge, and the other half at a two-edge
          cells B == the list of its cells
   well_formed B <-> no row or column is listed twice, and mate pairs the cells off
     known B p q <-> p and q are settled, or are one cell, or one of them is a hole.
                     So its rules need none of the side conditions of "settled".
     all_known B <-> every two cells are known
  ones B, holes B == the numbers of one-edges and of holes
   witness m n z v <-> some admissible m x n grid has z one-edges and the total v
   The main result is board_witness, which leads from a board to the grids of Statement.v. *)
From mathcomp Require Import all_ssreflect zify.
From Zrl Require Import Statement Counting.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Record board (R C : eqType) := Board { rows : seq R; columns : seq C; mate : R * C -> option (R * C) }.

Definition witness m n z v := exists G : grid m n, [/\ admissible G, #|one_edges G| = z & total_edges G = v].

Section Boards.
Variables (R C : eqType) (B : board R C).

Definition cells := [seq (r, c) | r <- rows B, c <- columns B].

Lemma mem_cells p : (p \in cells) = (p.1 \in rows B) && (p.2 \in columns B).
Proof.
apply/allpairsP/andP => [[[r c] [? ? ->]] // | [? ?]].
by exists p; split => //; case: (p).
Qed.

Definition well_formed :=
  [/\ uniq (rows B), uniq (columns B) &
      forall p q, p \in cells -> mate B p = Some q -> q \in cells /\ mate B q = Some p].

Inductive known : R * C -> R * C -> Prop :=
| known_sym p q : known p q -> known q p
| known_line p q : p.1 = q.1 \/ p.2 = q.2 -> known p q
| known_hole p q : mate B p = None -> known p q
| known_transfer r s c d : known (r, d) (s, c) -> known (r, c) (s, d)
| known_saturation p p' q : mate B p = Some p' -> known p p' -> known p' q -> known p q
| known_complementary r s c d : mate B (r, c) = Some (s, d) -> mate B (r, d) = Some (s, c) -> known (r, c) (s, d).

Lemma known_refl p : known p p.
Proof. by apply: known_line; left. Qed.

Definition all_known := forall p q, p \in cells -> q \in cells -> known p q.
Definition ones := count (fun p => mate B p == Some p) cells.
Definition holes := count (fun p => mate B p == None) cells.

Section GridOfBoard.
Hypothesis B_well_formed : well_formed.

Let m := size (rows B).
Let n := size (columns B).
Implicit Types p q : cell m n.

Let row_at := tnth (in_tuple (rows B)).
Let column_at := tnth (in_tuple (columns B)).
Let place p := (row_at p.1, column_at p.2).

Lemma row_at_inj : injective row_at.
Proof. by apply/tuple_uniqP; case: B_well_formed. Qed.

Lemma column_at_inj : injective column_at.
Proof. by apply/tuple_uniqP; case: B_well_formed. Qed.

Lemma place_inj : injective place.
Proof. by move=> [r c] [s d] [/row_at_inj -> /column_at_inj ->]. Qed.

Lemma place_in p : place p \in cells.
Proof. by rewrite mem_cells /= !(mem_tnth _ (in_tuple _)). Qed.

Lemma mate_place p u : mate B (place p) = Some u -> exists2 q, u = place q & mate B (place q) = Some (place p).
Proof.
case: B_well_formed => _ _ paired /(paired _ _ (place_in p)) [].
case: u => a b; rewrite mem_cells /= => /andP [/(tnthP (in_tuple _)) [r ->] /(tnthP (in_tuple _)) [c ->]].
by exists (r, c).
Qed.

Lemma mate_back p q : mate B (place p) = Some (place q) -> mate B (place q) = Some (place p).
Proof. by case/mate_place => u ->. Qed.

Let board_edges := [set [set p; q] | p in [set: cell m n], q in [set u | mate B (place p) == Some (place u)]].

Lemma edge_at e p : e \in board_edges -> p \in e -> exists2 q, mate B (place p) = Some (place q) & e = [set p; q].
Proof.
case/imset2P => u v _; rewrite inE /= => /eqP uv -> /set2P [] ->; first by exists v.
by exists u; [apply: mate_back | rewrite setUC].
Qed.

Lemma mates_edge p q : mate B (place p) = Some (place q) -> [set p; q] \in board_edges.
Proof. by move=> pq; apply/imset2P; exists p q; rewrite ?inE ?pq. Qed.

Lemma board_edge_size e : e \in board_edges -> #|e| = 1 \/ #|e| = 2.
Proof. by case/imset2P => p q _ _ ->; rewrite cards2; case: eqP; auto. Qed.

Lemma board_edges_disjoint e f p : e \in board_edges -> f \in board_edges -> p \in e -> p \in f -> e = f.
Proof.
move=> eB fB /(edge_at eB) [q pq ->] /(edge_at fB) [u pu ->].
by rewrite (@place_inj q u) //; apply: Some_inj; rewrite -pq.
Qed.

Let G := Grid board_edge_size board_edges_disjoint.

Lemma occupied_mate p : occupied G p <-> mate B (place p) <> None.
Proof.
split => [[e [eB /(edge_at eB) [q -> _]]] // |].
case pu: (mate B _) => [u|] // _; have [q uq _] := mate_place pu.
by exists [set p; q]; rewrite set21 mates_edge // -uq.
Qed.

Lemma two_edge_mate p q : two_edge G p q <-> p <> q /\ mate B (place p) = Some (place q).
Proof.
split => -[pq]; last by move/mates_edge.
move=> /edge_at /(_ (set21 p q)) [u pu /setP /(_ q)].
by rewrite set22 => /esym /set2P [/esym | qu] //; rewrite {2}qu.
Qed.

Lemma one_edge_mate p : (p \in one_edges G) = (mate B (place p) == Some (place p)).
Proof.
rewrite inE; apply/idP/eqP => [| /mates_edge]; last by rewrite setUid.
by move=> /edge_at /(_ (set11 p)) [q pq /setP /(_ q)]; rewrite set22 => /set1P qp; rewrite qp in pq.
Qed.

Let settled_if_apart p q := occupied G p -> occupied G q -> p <> q -> settled G p q.

Lemma settled_off_line r s c d : (r <> s -> c <> d -> settled_if_apart (r, c) (s, d)) -> settled_if_apart (r, c) (s, d).
Proof.
move=> off op oq pq; have [rs | /eqP rs] := eqVneq r s; first by apply: by_line => //; left.
by have [cd | /eqP cd] := eqVneq c d; [apply: by_line => //; right | apply: off].
Qed.

Lemma known_settled u v : known u v -> forall p q, u = place p -> v = place q -> settled_if_apart p q.
Proof.
elim=> {u v}.
- by move=> u v _ IH p q vp uq op oq /nesym qp; apply/by_symmetry/IH.
- move=> u v line p q up vq op oq pq; apply: by_line => //.
  by move: line; rewrite up vq /= => -[/row_at_inj | /column_at_inj]; auto.
- by move=> u v empty p q up _ /occupied_mate; rewrite -up.
- move=> a b x y _ IH [r c] [s d] [ar xc] [bs yd]; apply: settled_off_line => rs cd op oq _.
  have [o1 | h1] := occupiedP G (r, d); last by apply: by_hole => //; left.
  have [o2 | h2] := occupiedP G (s, c); last by apply: by_hole => //; right.
  by apply: by_transfer => //; apply: IH; rewrite ?ar ?xc ?bs ?yd // => -[].
- move=> u u' v uu' _ resolved _ IH p q up vq op oq pq; rewrite up in uu'.
  have [p' up' back] := mate_place uu'; have [pp' | /eqP pp'] := eqVneq p p'; first by apply: IH; rewrite // pp'.
  have op' : occupied G p' by apply/occupied_mate; rewrite back.
  have {}resolved := resolved p p' up up' op op' pp'.
  have [<- // | /eqP p'q] := eqVneq p' q.
  apply: (@by_saturation _ _ _ p'); try exact: nesym; last exact: IH.
    by apply/two_edge_mate; split => //; apply: nesym.
  exact: by_symmetry.
- move=> a b x y first second [r c] [s d] [ar xc] [bs yd]; apply: settled_off_line => rs cd _ _ _.
  rewrite ar xc bs yd in first second.
  by apply: by_complementary => //; apply/two_edge_mate; split => // -[].
Qed.

Lemma board_admissible : all_known -> admissible G.
Proof.
move=> everything; have apart p q : settled_if_apart p q.
  by apply: (known_settled (everything _ _ (place_in p) (place_in q))).
split => [p q pq | e f eG fG ef].
  by apply: apart pq.1; [apply: two_edge_occupied pq | apply: two_edge_occupied (two_edge_sym pq)].
have [[p pe] [q qf]] := (edge_nonempty eG, edge_nonempty fG).
exists p, q; do 2!split => //; apply: apart; [by exists e | by exists f | move=> pq].
by apply/ef/(edges_disjoint eG fG pe); rewrite pq.
Qed.

Lemma count_cells (P : pred (R * C)) : count P cells = #|[set p | P (place p)]|.
Proof.
rewrite -sum1_count -sum1dep_card big_mkcond [RHS]big_mkcond big_allpairs /= big_tnth.
rewrite -(pair_bigA _ (fun r c => if P (place (r, c)) then 1 else 0)) /=.
by apply: eq_bigr => r _; rewrite big_tnth.
Qed.

Theorem board_witness : all_known -> exists2 v, witness m n ones v & 2 * v + holes = m * n + ones.
Proof.
move/board_admissible => adm; have z : #|one_edges G| = ones.
  by rewrite /ones count_cells; apply: eq_card => p; rewrite one_edge_mate inE.
exists (total_edges G); first by exists G.
have h : #|~: covered G| = holes.
  rewrite /holes count_cells; apply: eq_card => p; rewrite !inE.
  by have [/occupied_mate /eqP /negbTE -> | /occupied_mate] := occupiedP G p; last case: (mate _ _) => // u [].
have := double_total G; have := cardsC (covered G); rewrite card_prod !card_ord z h; lia.
Qed.

End GridOfBoard.
End Boards.
