(* A checker for one grid's certificate, as pyzrl/checkers/admissible.py.
                    step == a rule and the pair of cells that it settles
     is_well_formed B == the test for well_formed B
     proves B key steps == the steps are right, and settle every pair of B.
                           Pairs are filed under the keys of their cells. Any function key is sound.
            read_board d == the board that a datum describes: a table of 0 for a hole, or else [row, column] of the mate
            read_steps d == the steps in a list of [rule, r, c, s, d]
   check_grid m n z v grid steps == the board is m x n, has z one-edges and the total v, and the steps prove it
   The main results are proves_sound and check_grid_sound. *)
From Coq Require Import Bool FMapPositive.
From mathcomp Require Import all_ssreflect zify.
From Zrl Require Import Statement Boards Data.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope lazy_bool_scope.

Inductive rule := Line | Hole | Transfer | Complementary.

Section Steps.
Variables (R C : eqType) (B : board R C) (key : R * C -> positive).
Implicit Types p q : R * C.

Definition step := (rule * ((R * C) * (R * C)))%type.

Definition is_well_formed :=
  let paired p := if mate B p is Some q then [&& q.1 \in rows B, q.2 \in columns B & mate B q == Some p] else true in
  [&& uniq (rows B), uniq (columns B) & all paired (cells B)].

Lemma is_well_formed_sound : is_well_formed -> well_formed B.
Proof.
case/and3P => rows_uniq columns_uniq /allP paired; split => // p q /paired + pq.
by rewrite pq mem_cells => /and3P [-> -> /eqP].
Qed.

(* The pairs that steps have settled so far. Each is stored beside its keys, so keys may collide. *)
Definition record := PositiveMap.t (PositiveMap.t ((R * C) * (R * C))).
Implicit Type S : record.

Definition page S k := odflt (PositiveMap.empty _) (PositiveMap.find k S).
Definition insert S p q : record := PositiveMap.add (key p) (PositiveMap.add (key q) (p, q) (page S (key p))) S.
Definition is_filed S k l p q := if PositiveMap.find l (page S k) is Some (u, v) then (u == p) &&& (v == q) else false.
Definition is_stored S p q := let k := key p in let l := key q in is_filed S k l p q ||| is_filed S l k q p.
Definition all_true S := forall k l p q, PositiveMap.find l (page S k) = Some (p, q) -> known B p q.

Lemma insert_true S p q : all_true S -> known B p q -> all_true (insert S p q).
Proof.
move=> sound pq k l u v; rewrite {1}/page /insert PositiveMapAdditionalFacts.gsspec.
case: PositiveMap.E.eq_dec => [_ /= | _]; last exact: sound.
by rewrite PositiveMapAdditionalFacts.gsspec; case: PositiveMap.E.eq_dec => [_ [<- <-] // | _]; apply: sound.
Qed.

Lemma stored_known S p q : all_true S -> is_stored S p q -> known B p q.
Proof.
move=> sound; have filed k l u v : is_filed S k l u v -> known B u v.
  by rewrite /is_filed; case E: PositiveMap.find => [[u' v']|] // /andP [/eqP <- /eqP <-]; apply: sound E.
by case/orP => /filed // /known_sym.
Qed.

(* The other half, if the two-edge at p is resolved. *)
Definition resolved_mate S p :=
  if mate B p is Some p' then if (p != p') &&& is_stored S p p' then Some p' else None else None.

(* Whether test holds of p, or of a cell that saturation may put in its place. *)
Definition for_a_half S p (test : pred (R * C)) := test p ||| (if resolved_mate S p is Some p' then test p' else false).

Lemma for_a_half_known S p q (test : pred (R * C)) :
  all_true S -> (forall u, test u -> known B u q) -> for_a_half S p test -> known B p q.
Proof.
move=> sound test_known /orP [/test_known // |]; rewrite /resolved_mate.
case pp': (mate B p) => [p'|] //; case: ifP => // /andP [_ /(stored_known sound) resolved] /test_known.
exact: known_saturation.
Qed.

Definition is_settled S p q := for_a_half S p (fun u => for_a_half S q (fun v => (u == v) ||| is_stored S u v)).

Lemma is_settled_known S p q : all_true S -> is_settled S p q -> known B p q.
Proof.
move=> sound; apply: for_a_half_known => // u settled; apply: known_sym; move: settled.
by apply: for_a_half_known => // v /orP [/eqP -> | /(stored_known sound) /known_sym //]; apply: known_refl.
Qed.

Definition applies S (how : rule) p q :=
  let: (u, v) := ((p.1, q.2), (q.1, p.2)) in
  match how with
  | Line => (p.1 == q.1) || (p.2 == q.2)
  | Hole => (mate B u == None) || (mate B v == None)
  | Transfer => is_settled S u v
  | Complementary => (mate B p == Some q) && (mate B u == Some v)
  end.

Lemma applies_known S how p q : all_true S -> applies S how p q -> known B p q.
Proof.
case: p q => r c [s d] sound; case: how => /=.
- by case/orP => /eqP ?; apply: known_line; auto.
- by case/orP => /eqP ?; apply: known_transfer; [| apply: known_sym]; apply: known_hole.
- by move/(is_settled_known sound); apply: known_transfer.
- by case/andP => /eqP ? /eqP ?; apply: known_complementary.
Qed.

Fixpoint replay S (steps : seq step) : option record :=
  if steps is (how, (p, q)) :: rest then if applies S how p q then replay (insert S p q) rest else None
  else Some S.

Lemma replay_true steps S S' : all_true S -> replay S steps = Some S' -> all_true S'.
Proof.
elim: steps S => [S + [<-] // | [how [p q]] rest IH S sound /=].
by case: ifP => // /(applies_known sound) pq; apply/IH/insert_true.
Qed.

(* At least one cell of each edge. *)
Definition leaders := [seq p <- cells B | if mate B p is Some p' then Pos.leb (key p) (key p') else false].

Definition is_complete S :=
  all (fun p => if mate B p is Some p' then is_settled S p p' else true) (cells B) &&
  pairwise (is_settled S) leaders.

Lemma complete_known S : well_formed B -> all_true S -> is_complete S -> all_known B.
Proof.
case=> _ _ paired sound /andP [/allP resolved orthogonal].
have by_leader p q : p \in cells B -> {in leaders, forall u, known B u q} -> known B p q.
  move=> pB IH; case pp': (mate B p) => [p'|]; last exact: known_hole.
  have [p'B back] := paired _ _ pB pp'; have := resolved _ pB; rewrite pp' => /(is_settled_known sound) twins.
  have /orP [le | le] : Pos.leb (key p) (key p') || Pos.leb (key p') (key p) by lia.
    by apply: IH; rewrite mem_filter pp' le.
  by apply: known_saturation pp' twins _; apply: IH; rewrite mem_filter back le.
move=> p q pB qB; apply: (by_leader) => // u uB; apply: known_sym; apply: by_leader => // v.
elim: leaders orthogonal uB => //= w rest IH /andP [/allP first others].
rewrite !inE => /predU1P [-> | u_rest] /predU1P [-> | v_rest]; [exact: known_refl | | | exact: IH].
  exact/known_sym/(is_settled_known sound)/first.
exact/(is_settled_known sound)/first.
Qed.

Definition proves (steps : seq step) := if replay (PositiveMap.empty _) steps is Some S' then is_complete S' else false.

Theorem proves_sound steps : well_formed B -> proves steps -> all_known B.
Proof.
rewrite /proves => formed; case replayed: (replay _ _) => [S|] //; apply: complete_known => //.
by apply: replay_true replayed => k l p q; rewrite /page PositiveMap.gempty PositiveMap.gempty.
Qed.

End Steps.

Definition read_board (d : datum) : board _ _ :=
  let read_mate entry := if entry is List [:: r; c] then Some (number r, number c) else None in
  let table := indexed [seq indexed (map read_mate (items row)) | row <- items d] in
  Board (numbers_below (size (items d))) (numbers_below (size (items (item d 0))))
        (fun p => if look_up table p.1 is Some row then odflt None (look_up row p.2) else None).

Definition read_rule (d : datum) : rule := nth Complementary [:: Line; Hole; Transfer] (natural d).

Definition read_steps (d : datum) : seq (step _ _) :=
  [seq let at_ k := number (item s k) in (read_rule (item s 0), ((at_ 1, at_ 2), (at_ 3, at_ 4))) | s <- items d].

Definition check_grid (m n z v : nat) (grid steps : datum) : bool :=
  let B := read_board grid in
  let bits := bits_for n in
  [&& size (rows B) == m, size (columns B) == n, ones B == z, 2 * v + holes B == m * n + z, is_well_formed B &
      proves B (fun p => low_bits bits p.2 (N.succ_pos p.1)) (read_steps steps)].

Theorem check_grid_sound m n z v grid steps : check_grid m n z v grid steps -> witness m n z v.
Proof.
rewrite /check_grid; move: (read_board grid) => B.
case/and5P => /eqP <- /eqP <- /eqP <- /eqP total /andP [/is_well_formed_sound formed /(proves_sound formed)].
by case/(board_witness formed) => v' + total'; have -> : v' = v by lia.
Qed.
