(* A checker for families, as pyzrl/checkers/all_members.py.
   A pair of cells of G_t at the positions i <= j has the gaps i, j - i and t + 1 - j. Its places and the classes of
   its gaps choose a rule and a rank, and the rule's premises must have lower ranks. Instead of stretching a pair, a
   long gap is taken as a variable: a number plus any multiple of the period.
          symbolic == a position (zone, offset): the offset, plus the unknown parts of the first (zone) long gaps
           compare == the order of two symbolic positions, if it is the same for all values
           rank_of == the rank (level, height) of a pair; symbolic_rank is the same with variables
     step_is_right == the step of a symbolic pair applies, and its premises have lower ranks, for all values
        types_hold == that is so for all pairs of all members from first on
  check_family m n z v h dz dv start family proof ==
                      for t >= start,
                        G_t is an admissible (m + t h) x n grid with z + t dz one-edges and the total v + t dv
   The main results are types_hold_sound and check_family_sound. *)
From Coq Require Import Bool ZArith.
From mathcomp Require Import all_ssreflect zify ssrZ.
From Zrl Require Import Statement Boards Data Flood Admissible Members.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope lazy_bool_scope.

(* A rule is 0 line, 1 hole, 2 transfer, 3 complementary, and 4 or 5 saturation of the first or the second cell.
   The height of a pair at the positions i and j is offset + first_weight * i + second_weight * j. *)
Record type_step := TypeStep { rule_of : nat; level : Z; offset : Z; first_weight : Z; second_weight : Z }.

Notation symbolic := (nat * Z)%type.
Notation symbolic_cell := (symbolic * place)%type.

Definition place_leb (a b : place) := N.ltb a.1 b.1 ||| (N.eqb a.1 b.1 &&& N.leb a.2 b.2).
Definition same_place (a b : place) := N.eqb a.1 b.1 &&& N.eqb a.2 b.2.

Section Checker.
Variables (F : family) (depth period : Z) (step_for : Z -> Z -> Z -> place -> place -> type_step).
Local Open Scope Z_scope.
Implicit Types (i j : symbolic) (a b : symbolic_cell).

Definition gap_class (gap : Z) := if gap <? depth then gap else depth + (gap - depth) mod period.

Definition zero : symbolic := (O, 0).
Definition plus i (k : Z) : symbolic := (i.1, i.2 + k).

Definition compare i j : option comparison :=
  match Nat.compare i.1 j.1, i.2 ?= j.2 with
  | Eq, order => Some order
  | Lt, Lt => Some Lt
  | Gt, Gt => Some Gt
  | _, _ => None
  end.

Definition symbolic_class i j : option Z :=
  let gap := j.2 - i.2 in
  match Nat.compare i.1 j.1 with
  | Eq => Some (gap_class gap)
  | Lt => if depth <=? gap then Some (gap_class gap) else None
  | Gt => None
  end.

Section OneMember.
Variable t : symbolic.

Definition symbolic_moved how i : option symbolic :=
  match how with
  | Stay => Some i
  | Up => if compare i t is Some order then Some (if order is Lt then plus i 1 else zero) else None
  | Down => if compare zero i is Some order then Some (if order is Lt then plus i (-1) else t) else None
  end.

Definition symbolic_half a : option symbolic_cell :=
  if link_at F a.2 is Some l then
    if symbolic_moved (direction_of l) a.1 is Some j then
      if compare j zero is Some order then Some (j, target (if order is Eq then true else false) l) else None
    else None
  else None.

Definition symbolic_step a b : option type_step :=
  match symbolic_class zero a.1, symbolic_class a.1 b.1, symbolic_class b.1 (plus t 1) with
  | Some before, Some between, Some after => Some (step_for before between after a.2 b.2)
  | _, _, _ => None
  end.

(* The height is its constant, plus its k-th slope times the unknown part of the k-th long gap. *)
Definition constant s a b := offset s + first_weight s * a.1.2 + second_weight s * b.1.2.
Definition slope s a b (k : nat) :=
  (if (k < a.1.1)%nat then first_weight s else 0) + (if (k < b.1.1)%nat then second_weight s else 0).

Definition in_order a b : option (symbolic_cell * symbolic_cell) :=
  match compare a.1 b.1 with
  | Some Lt => Some (a, b)
  | Some Gt => Some (b, a)
  | Some Eq => Some (if place_leb a.2 b.2 then (a, b) else (b, a))
  | None => None
  end.

(* The premise a', b' has a lower rank than the pair a, b, whose step is s. *)
Definition is_lower s a b a' b' :=
  if in_order a' b' is Some (a', b') then
    if symbolic_step a' b' is Some s' then
      (level s' <? level s) |||
      ((level s' =? level s) &&& (constant s' a' b' <? constant s a b)
       &&& all (fun k => slope s' a' b' k <=? slope s a b k) (iota 0 3))
    else false
  else false.

Definition same_position i j := if compare i j is Some Eq then true else false.
Definition are_halves a b :=
  if symbolic_half a is Some a' then same_position a'.1 b.1 &&& same_place a'.2 b.2 else false.

Definition step_is_right a b :=
  if symbolic_step a b is Some s then
    let u := (a.1, (a.2.1, b.2.2)) in
    let v := (b.1, (b.2.1, a.2.2)) in
    let saturates half kept :=
      if symbolic_half half is Some twin then is_lower s a b half twin &&& is_lower s a b twin kept else false in
    match rule_of s with
    | 0 => N.eqb a.2.2 b.2.2 ||| (N.eqb a.2.1 b.2.1 &&& same_position a.1 b.1)
    | 1 => is_hole F u.2 ||| is_hole F v.2
    | 2 => is_lower s a b u v
    | 3 => are_halves a b &&& are_halves u v
    | 4 => saturates a b
    | _ => saturates b a
    end%nat
  else false.

End OneMember.

Variable first : nat.

(* A gap below long is known exactly. Any other is one of the next period numbers, plus a multiple of the period. *)
Definition long := Z.max (depth + 2) (Z.of_nat first + 1).
Definition gap_cases := map Z.of_nat (iota 0 (Z.to_nat (long + period))).
Definition after_gap i (gap : Z) : symbolic := (if gap <? long then i.1 else i.1.+1, i.2 + gap).

Definition occupied_places is_fixed := [seq a <- places F is_fixed | ~~ is_hole F a].

Definition gaps_hold (before between after : Z) :=
  let i := after_gap zero before in
  let j := after_gap i between in
  let t := plus (after_gap j after) (-1) in
  let later := occupied_places (before + between =? 0) in
  let holds (p q : place) := ((between =? 0) &&& place_leb q p) ||| step_is_right t (i, p) (j, q) in
  (after =? 0) ||| (before + between + after <=? Z.of_nat first)
  ||| every (fun p => every (holds p) later) (occupied_places (before =? 0)).

Definition types_hold :=
  (0 <? period)
    &&& every (fun before => every (fun between => every (gaps_hold before between) gap_cases) gap_cases) gap_cases.

End Checker.

(* A strict order on a finite list is well founded. *)
Lemma finite_descent (T : eqType) (s : seq T) (lower : rel T) (P : T -> Prop) : transitive lower -> irreflexive lower ->
  {in s, forall u, {in s, forall v, lower v u -> P v} -> P u} -> {in s, forall u, P u}.
Proof.
move=> trans irrefl descend u; have [k] := ubnP (count (lower^~ u) s); elim: k u => // k IH u few u_in.
apply: descend => // v v_in vu; apply: IH => //; apply: leq_trans (few : _ <= k).
rewrite !(permP (perm_to_rem v_in)) /= irrefl vu ltnS; apply: sub_count => x xv.
exact: trans vu.
Qed.

Section Soundness.
Variables (F : family) (depth period : Z) (step_for : Z -> Z -> Z -> place -> place -> type_step) (t : nat).
Hypotheses (F_fits : family_fits F) (period_pos : Z.lt 0 period).
Local Open Scope Z_scope.

Let B := member F t.
Notation class := (gap_class depth period).

Definition step_of (u v : member_cell) :=
  step_for (class (position u)) (class (position v - position u)) (class (Z.of_nat t + 1 - position v)) (place_of u)
    (place_of v).

Definition rank_of (uv : member_cell * member_cell) : Z * Z :=
  let s := step_of uv.1 uv.2 in (level s, offset s + first_weight s * position uv.1 + second_weight s * position uv.2).

Let lower uv' uv :=
  ((rank_of uv').1 <? (rank_of uv).1) || ((rank_of uv').1 =? (rank_of uv).1) && ((rank_of uv').2 <? (rank_of uv).2).
Let ordered u v := (position u <? position v) || (position u =? position v) && place_leb (place_of u) (place_of v).

Lemma place_leb_total p q : place_leb p q || place_leb q p.
Proof. by rewrite /place_leb -!andb_lazy_alt -!orb_lazy_alt; lia. Qed.

Section OneValue.
Variables (x : nat -> Z) (t' : symbolic). (* x k periods are the unknown part of the k-th long gap *)
Hypothesis x_nonnegative : forall k, 0 <= x k.

Let periods (zone : nat) := let part k := if (k < zone)%nat then x k else 0 in part 0%nat + part 1%nat + part 2%nat.
Definition value (i : symbolic) := i.2 + periods i.1 * period.
Let cell (a : symbolic_cell) := cell_of (value a.1) a.2.

Hypothesis t_value : value t' = Z.of_nat t.

Lemma periods_rise zone zone' : (zone <= zone')%nat -> periods zone * period <= periods zone' * period.
Proof.
move=> le; apply: Z.mul_le_mono_nonneg_r; first by lia.
by have := @x_nonnegative 0; have := @x_nonnegative 1; have := @x_nonnegative 2; rewrite /periods /=; do 6!case: ifP;
  lia.
Qed.

Lemma value_plus i k : value (plus i k) = value i + k.
Proof. by rewrite /value /=; lia. Qed.

Lemma place_of_cell a : place_of (cell a) = a.2.
Proof. by case: a => i []. Qed.

Lemma compare_value i j order : compare i j = Some order -> (value i ?= value j) = order.
Proof.
have := @periods_rise i.1 j.1; have := @periods_rise j.1 i.1; rewrite /compare /value.
move: (periods i.1 * _) (periods j.1 * _) => p q up down.
by case: Nat.compare_spec; case: (Z.compare_spec i.2) => // ? ? [<-]; case: Z.compare_spec => //; lia.
Qed.

Lemma class_value i j c : symbolic_class depth period i j = Some c -> class (value j - value i) = c.
Proof.
rewrite /symbolic_class /value; case: Nat.compare_spec => // [-> [<-] | less]; first by congr gap_class; lia.
case: ifP => // deep [<-]; have /periods_rise rise : (i.1 <= j.1)%nat by lia.
rewrite /gap_class; do 2!case: Z.ltb_spec; try lia.
by move=> _ _; rewrite -(Z_mod_plus_full (j.2 - i.2 - depth) (periods j.1 - periods i.1)); congr (_ + _ mod _); ring.
Qed.

Lemma half_value a a' : symbolic_half F t' a = Some a' -> mate B (cell a) = Some (cell a').
Proof.
rewrite /symbolic_half /= /other_half place_of_cell; case: link_at => // l.
case jE: symbolic_moved => [j|] //; case zeroE: compare => [order|] // [<-].
suff -> : moved (Z.of_nat t) (direction_of l) (position (cell a)) = value j.
  by rewrite Z.eqb_compare (compare_value zeroE).
move: jE; rewrite /moved /Z.ltb -t_value; case: direction_of => /=; first by case=> <-.
all: by case E: compare => [order'|] // [<-]; have /= := compare_value E; rewrite /position /= => ->; case: (order');
  rewrite ?value_plus.
Qed.

Lemma step_value a b s : symbolic_step depth period step_for t' a b = Some s -> step_of (cell a) (cell b) = s.
Proof.
rewrite /symbolic_step; case E1: symbolic_class => [c1|] //; case E2: symbolic_class => [c2|] //.
case E3: symbolic_class => [c3|] // [<-]; rewrite /step_of !place_of_cell.
by rewrite -(class_value E1) -(class_value E2) -(class_value E3) value_plus t_value Z.sub_0_r.
Qed.

Lemma rank_value a b s : symbolic_step depth period step_for t' a b = Some s ->
  rank_of (cell a, cell b) =
  (level s, constant s a b + (slope s a b 0 * x 0 + slope s a b 1 * x 1 + slope s a b 2 * x 2) * period).
Proof.
rewrite /rank_of /= => /step_value ->; congr (_, _).
by rewrite /constant /slope /position /= /value /periods /=; do 6!case: ifP => _; ring.
Qed.

Section OnePair.
Variables a b : symbolic_cell.
Hypotheses (a_in : cell a \in cells B) (b_in : cell b \in cells B).
Hypothesis lower_known : {in cells B &, forall u v, lower (u, v) (cell a, cell b) -> ordered u v -> known B u v}.

Lemma premise_known s a' b' : symbolic_step depth period step_for t' a b = Some s ->
  cell a' \in cells B -> cell b' \in cells B -> is_lower depth period step_for t' s a b a' b' ->
    known B (cell a') (cell b').
Proof.
move=> sE a'_in b'_in; rewrite /is_lower; case E: in_order => [[c d]|] //; case s'E: symbolic_step => [s'|] // falls.
have {falls} is_lower : lower (cell c, cell d) (cell a, cell b).
  rewrite /lower (rank_value sE) (rank_value s'E) /=; case/orP: falls => [-> // | /andP [/andP [-> less]]].
  have rises k : slope s' c d k <=? slope s a b k -> slope s' c d k * x k * period <= slope s a b k * x k * period.
    by move=> le; do 2?apply: Z.mul_le_mono_nonneg_r => //; lia.
  case/and4P => /rises r0 /rises r1 /rises r2 _; apply/orP; right; apply/Z.ltb_lt.
  apply: Z.add_lt_le_mono; first exact/Z.ltb_lt.
  by clear -r0 r1 r2; lia.
move: E; rewrite /in_order; case orderE: compare => [order|] //; have := compare_value orderE;
  have := place_leb_total a'.2 b'.2.
case: Z.compare_spec => gap total <-; first case: ifP total => places total.
all: case=> cE dE; rewrite -{}cE -{}dE in is_lower.
all: do [apply: lower_known is_lower _ | apply/known_sym; apply: lower_known is_lower _] => //.
all: by rewrite /ordered !place_of_cell /position /=; lia.
Qed.

Lemma same_position_value i j : same_position i j -> value i = value j.
Proof. by rewrite /same_position; case E: compare => [[]|] // _; apply/Z.compare_eq/compare_value. Qed.

Lemma halves_value c d : are_halves F t' c d -> mate B (cell c) = Some (cell d).
Proof.
rewrite /are_halves;
  case E: symbolic_half => [c'|] // /andP [/same_position_value at_d /andP [/N.eqb_eq row /N.eqb_eq column]].
by rewrite (half_value E) /cell /cell_of at_d row column.
Qed.

Lemma right_step_known : step_is_right F depth period step_for t' a b -> known B (cell a) (cell b).
Proof.
rewrite /step_is_right; case sE: symbolic_step => [s|] //.
have saturated half kept : cell half \in cells B -> cell kept \in cells B ->
    (if symbolic_half F t' half is Some twin
     then is_lower depth period step_for t' s a b half twin &&& is_lower depth period step_for t' s a b twin kept
       else false) ->
    known B (cell half) (cell kept).
  case E: symbolic_half => [twin|] // half_in kept_in /andP [resolved settled]; have mates := half_value E.
  have [_ _ /(_ _ _ half_in mates) [twin_in _]] := member_well_formed F_fits t.
  by apply: known_saturation mates _ _; apply: premise_known sE _ _ _.
case: (rule_of s) => [|[|[|[|[|_]]]]]; [| | | | exact: saturated | by move/saturated/known_sym; apply].
- case/orP => [/N.eqb_eq column | /andP [/N.eqb_eq row /same_position_value at_b]]; apply: known_line; first by right.
  by left; rewrite /= row at_b.
- rewrite /is_hole => /orP [] empty; apply: known_transfer; [| apply: known_sym]; apply: known_hole;
  by move: empty; rewrite /= /other_half /place_of /=; case: link_at.
- move=> falls; apply: known_transfer; move: a_in b_in; rewrite !mem_cells => /andP [? ?] /andP [? ?].
  by apply: (premise_known sE _ _ falls); rewrite mem_cells; apply/andP.
- by case/andP => /halves_value ? /halves_value ?; apply: known_complementary.
Qed.

End OnePair.
End OneValue.

Variable first : nat.
Notation long := (long depth first).

Lemma gap_case gap : 0 <= gap -> exists short k,
  [/\ short \in gap_cases depth period first, gap = short + k * period, 0 <= k, (short <? long) -> k = 0 &
      short = gap \/ Z.of_nat first < short <= gap].
Proof.
move=> nonnegative; have long_enough : Z.of_nat first < long by rewrite /long; lia.
have listed short : 0 <= short < long + period -> short \in gap_cases depth period first.
  by move=> ?; apply/mapP; exists (Z.to_nat short); rewrite ?mem_iota; lia.
have [small | large] := Z.lt_ge_cases gap long; first by exists gap, 0; split => //; [apply: listed | ..]; lia.
have := Z.mod_pos_bound (gap - long) _ period_pos; have := Z_div_mod_eq_full (gap - long) period.
have : 0 <= (gap - long) / period by apply: Z.div_pos; lia.
move: (_ / _) (_ mod _) => k rest k_pos *; have ? := Z.mul_nonneg_nonneg k period k_pos (Z.lt_le_incl _ _ period_pos).
exists (long + rest), k; split => //; [apply: listed | ..]; lia.
Qed.

(* Every three gaps are the values of one case. *)
Lemma gap_values short1 short2 short3 k1 k2 k3 : 0 <= k1 -> 0 <= k2 -> 0 <= k3 ->
  (short1 <? long -> k1 = 0) -> (short2 <? long -> k2 = 0) -> (short3 <? long -> k3 = 0) ->
  let i := after_gap depth first zero short1 in let j := after_gap depth first i short2 in
  exists x, [/\ forall k, 0 <= x k, value x i = short1 + k1 * period, value x j = value x i + short2 + k2 * period &
                value x (after_gap depth first j short3) = value x j + short3 + k3 * period].
Proof.
move=> ? ? ? exact1 exact2 exact3 /=; pose part short (k : Z) := if short <? long then [::] else [:: k].
exists (nth 0 (part short1 k1 ++ part short2 k2 ++ part short3 k3)); rewrite /value /after_gap /part /=.
move: exact1 exact2 exact3; do 3!case: (_ <? long); do 3![move/(_ isT) -> | move=> _].
all: by split => /=; try ring; do 4?case=> //=.
Qed.

Lemma case_of_positions i j : (first <= t)%nat -> 0 <= i -> i <= j -> j <= Z.of_nat t ->
  exists before between after x,
  let i' := after_gap depth first zero before in let j' := after_gap depth first i' between in
  [/\ all (mem (gap_cases depth period first)) [:: before; between; after], forall k, 0 <= x k,
      [/\ value x i' = i, value x j' = j & value x (plus (after_gap depth first j' after) (-1)) = Z.of_nat t],
      [/\ (before =? 0) = (i =? 0), (before + between =? 0) = (j =? 0) & (between =? 0) = (i =? j)] &
      (after =? 0) = false /\ (before + between + after <=? Z.of_nat first) = false].
Proof.
move=> /leP /Nat2Z.inj_le late low ij high; have first_pos := Nat2Z.is_nonneg first.
have [g1 [k1 [case1 E1 k1_pos exact1 near1]]] := gap_case low.
have [|g2 [k2 [case2 E2 k2_pos exact2 near2]]] := @gap_case (j - i); first by clear -ij; lia.
have [|g3 [k3 [case3 E3 k3_pos exact3 near3]]] := @gap_case (Z.of_nat t + 1 - j); first by clear -high; lia.
have [x [x_pos iE jE tE]] := gap_values k1_pos k2_pos k3_pos exact1 exact2 exact3.
exists g1, g2, g3, x; split => //; first by apply/and4P.
- by rewrite value_plus tE jE iE; clear -E1 E2 E3; split; lia.
- by clear -first_pos low ij near1 near2; split; lia.
- by clear -first_pos late low ij high near1 near2 near3; split; lia.
Qed.

Lemma known_at_hole u v : is_hole F (place_of u) -> known B u v.
Proof. by rewrite /is_hole => empty; apply: known_hole; rewrite /= /other_half; case: link_at empty. Qed.

Lemma ordered_total u v : ordered u v || ordered v u.
Proof. by have := place_leb_total (place_of u) (place_of v); rewrite /ordered; clear; lia. Qed.

Lemma known_by_descent u v : types_hold F depth period step_for first -> (first <= t)%nat ->
  u \in cells B -> v \in cells B -> ordered u v ->
  {in cells B &, forall u' v', lower (u', v') (u, v) -> ordered u' v' -> known B u' v'} -> known B u v.
Proof.
case/andP => _ checked late u_in v_in uv IH; have [/known_at_hole // | u_full] := boolP (is_hole F (place_of u)).
have [? | v_full] := boolP (is_hole F (place_of v)); first exact/known_sym/known_at_hole.
have := u_in; have := v_in; rewrite !mem_member => /and3P [_ /Z.leb_le high q_in] /and3P [/Z.leb_le low _ p_in].
have [|g1 [g2 [g3 [x []]]]] := case_of_positions late low _ high; first by move: uv; rewrite /ordered; clear; lia.
move=> /and4P [case1 case2 case3 _] x_pos [iE jE tE] [fixed1 fixed2 together] [real enough].
move: checked; rewrite everyE => /allP /(_ _ case1); rewrite everyE => /allP /(_ _ case2); rewrite everyE.
move=> /allP /(_ _ case3); rewrite /gaps_hold real enough fixed1 fixed2 together everyE => /allP /(_ (place_of u)).
rewrite mem_filter u_full everyE => /(_ p_in) /allP /(_ (place_of v)); rewrite mem_filter v_full => /(_ q_in) /orP [].
  move=> vu; apply: known_line; right; move: uv vu.
  by rewrite /ordered /place_leb -!andb_lazy_alt -!orb_lazy_alt /=; clear; lia.
have cellE (c : member_cell) : cell_of (position c) (place_of c) = c by case: c => -[].
by move/(right_step_known x_pos tE); rewrite ![(_, _).1]/= ![(_, _).2]/= iE jE !cellE; apply.
Qed.

Theorem types_hold_sound : types_hold F depth period step_for first -> (first <= t)%nat -> all_known B.
Proof.
move=> checked late; pose pairs := [seq (u, v) | u <- cells B, v <- cells B].
suff descent : {in pairs, forall uv, ordered uv.1 uv.2 -> known B uv.1 uv.2}.
  move=> u v u_in v_in; have /orP [uv | vu] := ordered_total u v.
    by apply: (descent (u, v)) => //; apply: allpairs_f.
  by apply/known_sym/(descent (v, u)) => //; apply: allpairs_f.
apply: (@finite_descent _ _ lower) => [? ? ? | ? |]; [by rewrite /lower; lia.. |].
move=> _ /allpairsP [[u v] [u_in v_in ->]] IH uv; apply: known_by_descent => // u' v' u'_in v'_in.
by apply: (IH (u', v')); apply: allpairs_f.
Qed.

End Soundness.

(* A link is 0 at a hole, or [direction, row and column in a block, row and column in the fixed rows]. *)
Definition read_link (d : datum) : option link :=
  if d is List [:: how; r; c; s; e] then
    Some (Link (nth Down [:: Stay; Up] (natural how)) (number r, number c) (number s, number e))
  else None.

(* [the fixed rows, the rows of the block, a table of links] *)
Definition read_family (d : datum) : family :=
  let links := indexed [seq indexed (map read_link (items row)) | row <- items (item d 2)] in
  Family (map number (items (item d 0))) (map number (items (item d 1))) (size (items (item (item d 2) 0)))
         (fun a => if look_up links a.1 is Some row then odflt None (look_up row a.2) else None).

(* A table of [rule, level] or [rule, level, offset, weights], by the three gaps and the two rows and columns. *)
Definition read_types (d : datum) : Z -> Z -> Z -> place -> place -> type_step :=
  let steps := tabulate 7 d in
  fun before between after a b =>
    let s := entry_at steps [:: Z.to_N before; Z.to_N between; Z.to_N after; a.1; a.2; b.1; b.2] in
    TypeStep (natural (item s 0)) (Z.of_N (number (item s 1))) (integer (item s 2)) (integer (item s 3))
      (integer (item s 4)).

(* A list of [rule, position, row, column, position, row, column]. *)
Definition read_member_steps (d : datum) : seq (step _ _) :=
  let cell s k := cell_of (Z.of_N (number (item s k))) (number (item s k.+1), number (item s k.+2)) in
  [seq (read_rule (item s 0), (cell s 1, cell s 4)) | s <- items d].

Definition member_is_proved F t (steps : datum) :=
  let column_bits := bits_for (column_count F) in
  let row_bits := bits_for (size (fixed_rows F) + size (block_rows F)) in
  let key (u : member_cell) := low_bits column_bits u.2 (low_bits row_bits u.1.2 (N.succ_pos (Z.to_N u.1.1))) in
  proves (member F t) key (read_member_steps steps).

(* The proof is [depth, period, first, the steps of the members from start to first - 1, the steps of the types]. *)
Definition check_family (m n z v h dz dv start : nat) (written proof : datum) : bool :=
  let F := read_family written in
  let first := natural (item proof 2) in
  [&& family_fits F, (size (fixed_rows F), size (block_rows F), column_count F) == (m, h, n),
      (ones_in F true, ones_in F false) == (z, dz) &
      (2 * v + holes_in F true, 2 * dv + holes_in F false) == (m * n + z, h * n + dz)]
  &&& every (fun t => member_is_proved F t (item (item proof 3) (t - start))) (iota start (first - start))
  &&& types_hold F (Z.of_N (number (item proof 0))) (Z.of_N (number (item proof 1))) (read_types (item proof 4)) first.

Theorem check_family_sound m n z v h dz dv start written proof : check_family m n z v h dz dv start written proof ->
  forall t, start <= t -> witness (m + t * h) n (z + t * dz) (v + t * dv).
Proof.
rewrite /check_family; move: (read_family _) (natural _) => F first /andP [/andP []].
case/and4P => fit /eqP [mE hE nE] /eqP [zE dzE] /eqP [vE dvE]; rewrite everyE => /allP members types t late.
have formed := member_well_formed fit t; have /(board_witness formed) [total] : all_known (member F t).
  have [small | large] := ltnP t first; first by apply/(proves_sound formed)/members; rewrite mem_iota; lia.
  by apply: (types_hold_sound fit _ types large); case/andP: types => /Z.ltb_lt.
have [-> -> -> ->] := member_counts fit t; rewrite mE hE nE zE dzE => + totalE.
by have -> : total = v + t * dv by move/(congr1 (muln t)): dvE; lia.
Qed.
