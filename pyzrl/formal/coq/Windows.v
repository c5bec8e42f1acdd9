(* Every two cells of two groups x and y are settled, as pyzrl/checkers/windows.py. The groups may be one.
              view == what the two groups see of a block: its stage, their patterns, and the pairs of their
                      columns that have one-edges in one row. The column c is 2c in x, and 2c + 1 in y.
              site == (false, o) is the block o places after that of the earlier cell, and (true, o) the same for
                      the later cell. The two are an unknown d blocks apart, the short way round the word.
            window == the views at some sites: one case of the proof
             state == a site and a spot in x, and the same in y
   settles depth W s == moves lead from s to a ground, in every case of some splits, at most depth in a row
       views_settle == every state settles, in every window of one block and of two
   The checker finds its own splits, so that a certificate's order of cases need not be copied here.
   The main result is views_settle_sound. *)
From Coq Require Import Bool ZArith.
From mathcomp Require Import all_ssreflect zify ssrZ.
From Zrl Require Import Boards Flood Patterns Words.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope lazy_bool_scope.

Notation view := (nat * pattern * pattern * seq (nat * nat))%type.
Notation site := (bool * Z)%type.
Notation state := ((site * spot) * (site * spot))%type.
Notation window := (seq (site * view)).

Definition stage_of (v : view) := v.1.1.1.
Definition seen_by (is_y : bool) (v : view) := if is_y then v.1.2 else v.1.1.2.
Definition pairs_held (v : view) := v.2.

Definition ones_in_row (P : pattern) r := [seq c <- iota 0 (size (nth [::] P r)) | sign_at P (r, c) == One].

Definition view_of (same_group : bool) (stage : nat) (X Y : pattern) : view :=
  let in_y r := if same_group then [::] else [seq c.*2.+1 | c <- ones_in_row Y r] in
  let ones r := [seq c.*2 | c <- ones_in_row X r] ++ in_y r in
  (stage, X, Y, flatten [seq [seq ab <- [seq (a, b) | a <- ones r, b <- ones r] | ab.1 < ab.2] | r <- iota 0 (size X)]).

Definition shortest_word := 9.
Definition early : site := (false, Z0).
Definition late : site := (true, Z0).
Definition step (forward : bool) : Z := if forward then 1%Z else (-1)%Z.
Definition next (forward : bool) (i : site) : site := (i.1, Z.add i.2 (step forward)).

Definition site_key (i : site) (rest : positive) :=
  let: (is_late, o) := i in
  let rest' := match o with Z0 => xO rest | Zpos k => xI (xO (unary (Pos.to_nat k) rest)) | Zneg k =>
    xI (xI (unary (Pos.to_nat k) rest)) end in
  if is_late then xI rest' else xO rest'.

Definition state_key (s : state) :=
  let: ((i, (r, c)), (j, (r', c'))) := s in unary r (unary c (unary r' (unary c' (site_key i (site_key j xH))))).

Lemma site_key_inj i j rest rest' : site_key i rest = site_key j rest' -> i = j /\ rest = rest'.
Proof.
by case: i j => -[] [|k|k] [[] [|l|l]] //= [] // /unary_inj [/Pos2Nat.inj -> ->].
Qed.

Lemma state_key_inj : injective state_key.
Proof.
move=> [[i [r c]] [j [r' c']]] [[i2 [r2 c2]] [j2 [r2' c2']]]; rewrite /state_key.
by do 4!case/unary_inj => ->; do 2!case/site_key_inj => ->.
Qed.

Section Checker.
Variables (same_group : bool) (views : seq view) (follows : rel nat).

Section Distance.
Variable apart : bool. (* whether d >= 1 *)
Implicit Types (W : window) (i j : site) (s : state).

Fixpoint view_in W i : option view :=
  if W is (j, v) :: rest then if Bool.eqb i.1 j.1 &&& Z.eqb i.2 j.2 then Some v else view_in rest i else None.

Definition sign_in is_y W (a : site * spot) :=
  if view_in W a.1 is Some v then Some (sign_at (seen_by is_y v) a.2) else None.

(* The other half, if it lies in the window. *)
Definition other_half is_y W (a : site * spot) : seq (site * spot) :=
  let port j c := if view_in W j is Some v then [:: (j, (port_row (seen_by is_y v) c, c))] else [::] in
  match sign_in is_y W a with
  | Some (Half r c) => [:: (a.1, (r, c))]
  | Some OutPort => port (next true a.1) a.2.2.+1
  | Some InPort => port (next false a.1) a.2.2.-1
  | _ => [::]
  end.

Definition moves W s : seq state :=
  let: (a, b) := s in
  ((b.1, (b.2.1, a.2.2)), (a.1, (a.2.1, b.2.2)))
  :: [seq (a', b) | a' <- other_half false W a] ++ [seq (a, b') | b' <- other_half true W b].

(* The site and the column of a cell, and those of its other half if it is a port. *)
Definition places is_y W (a : site * spot) : seq (site * nat) :=
  (a.1, a.2.2) :: match sign_in is_y W a with
                  | Some OutPort => [:: (next true a.1, a.2.2.+1)]
                  | Some InPort => [:: (next false a.1, a.2.2.-1)]
                  | _ => [::]
                  end.

(* How much more than d it is from the site i of the earlier cell to the site j of the later one. *)
Definition growth i j : option Z :=
  if apart &&& xorb i.1 j.1 then Some (if j.1 then Z.sub j.2 i.2 else Z.sub i.2 j.2) else None.

Definition settled_by_place (a b : site * nat) :=
  (same_group &&& (a.2 == b.2)) ||| (growth a.1 b.1 == Some (-1)%Z).

Definition is_ground W s :=
  let: (a, b) := s in
  (sign_in false W a == Some Empty) ||| (sign_in true W b == Some Empty) ||| ((a.2.1 == b.2.1) &&& (a.1 == b.1))
  ||| some (fun u => some (settled_by_place u) (places true W b)) (places false W a).

Definition are_distinct i j :=
  if growth i j is Some more then Z.leb 0 more && Z.ltb (2 * more) (Z.of_nat shortest_word)
  else [&& i.1 == j.1, ~~ Z.eqb i.2 j.2 & Z.ltb (Z.abs (Z.sub i.2 j.2)) (Z.of_nat shortest_word)].

Definition makes_C4 i v W :=
  let shares (u : view) :=
    some (fun '(a, b) => some (fun '(c, d) => eqn a c &&& eqn b d) (pairs_held u)) (pairs_held v) in
  some (fun ju : site * view => shares ju.2 &&& are_distinct i ju.1) W.

(* The test holds for every view that the block after or before the site i can have. *)
Definition in_all_cases (test : pred window) W (split : site * bool) :=
  let: (i, forward) := split in
  if view_in W i is Some v then
    let may_be u := if forward then follows (stage_of v) (stage_of u) else follows (stage_of u) (stage_of v) in
    let j := next forward i in
    every (fun u => ~~ may_be u ||| makes_C4 j u W ||| test ((j, u) :: W)) views
  else false.

(* The splits that can help, the most promising first: those at which a state leaves the window. *)
Definition exits W (reached : seq state) : seq (site * bool) :=
  let leaves is_y (a : site * spot) is_late (forward : bool) :=
    Bool.eqb a.1.1 is_late &&& (sign_in is_y W a == Some (if forward then OutPort else InPort))
    &&& ~~ view_in W (next forward a.1) in
  let exit '(is_late, forward) :=
    foldr (fun s found => if leaves false s.1 is_late forward then Some (s.1.1, forward)
                          else if leaves true s.2 is_late forward then Some (s.2.1, forward) else found) None reached in
  pmap exit [:: (false, false); (true, true); (false, true); (true, false)].

(* vm_compute makes a call even of a projection. These are the same functions with the small ones unfolded.
   The list names those that stay, since the names behind == depend on the version of MathComp. *)
Declare Reduction with_small_functions := cbv beta iota delta -[
  same_sign port_row some map cat foldr pmap eqn Z.add Z.sub Z.eqb].
Definition quick_moves := Eval with_small_functions in moves.
Definition quick_ground := Eval with_small_functions in is_ground.
Definition quick_exits := Eval with_small_functions in exits.

Fixpoint settles depth W s :=
  if explore (quick_ground W) (quick_moves W) state_key s is Some reached then
    if depth is less.+1 then some (in_all_cases (fun W' => settles less W' s) W) (quick_exits W reached) else false
  else true.

(* Once a state settles, so do all that it reaches, and they are not looked at again. *)
Fixpoint all_settle depth W (settled : keys) (states : seq state) :=
  if states is s :: rest then
    if has_key settled (state_key s) then all_settle depth W settled rest
    else some (fun most => settles most W s) (iota 1 depth)
         &&& all_settle depth W (spread (quick_moves W) state_key settled s) rest
  else true.

Definition states_between i (u : view) j (v : view) : seq state :=
  let in_y := spots (seen_by true v) in [seq ((i, p), (j, q)) | p <- spots (seen_by false u), q <- in_y].

End Distance.

Definition views_settle depth :=
  let in_one u := all_settle false depth [:: (early, u)] no_keys (states_between early u early u) in
  let in_two u v := makes_C4 true late v [:: (early, u)] |||
                    all_settle true depth [:: (late, v); (early, u)] no_keys (states_between early u late v) in
  every in_one views &&& every (fun u => every (in_two u) views) views.

End Checker.

Section Soundness.
Variables (w : word) (stage : nat -> nat) (x y : nat) (views : seq view) (follows : rel nat).

Let view_at k := view_of (x == y) (stage (wrap w k)) (pattern_at w x k) (pattern_at w y k).
Let group (is_y : bool) := if is_y then y else x.
Notation known := (known (word_board w)).

Hypothesis w_fits : word_fits w.
Hypothesis long_enough : shortest_word <= blocks w.
Hypothesis groups_exist : forall is_y, group is_y < groups w.
Hypothesis resolved : forall is_y k p, is_resolved w (group is_y) k p.
Hypothesis views_complete : forall k, view_at k \in views.
Hypothesis stages_follow : forall k, follows (stage (wrap w k)) (stage (wrap w (Z.add k 1))).
Hypothesis no_C4 : forall row row' u v, row \in rows (word_board w) -> row' \in rows (word_board w) ->
  u \in columns (word_board w) -> v \in columns (word_board w) -> u != v ->
  sign_of w row u = One -> sign_of w row v = One -> sign_of w row' u = One -> sign_of w row' v = One -> row = row'.

Lemma seen_at is_y k : seen_by is_y (view_at k) = pattern_at w (group is_y) k.
Proof. by case: is_y. Qed.

Lemma partner_same is_y k p k' q u : partner w (group is_y) k p = Some (k', q) ->
  known (cell_at w (group is_y) k p) u <-> known (cell_at w (group is_y) k' q) u.
Proof. by move=> E; split; apply: known_by_partner => //; apply: partner_back. Qed.

Let column_of a := (group (odd a), a./2).

Lemma pairs_held_ones k a b : (a, b) \in pairs_held (view_at k) -> column_of a != column_of b /\
  exists r, sign_of w (wrap w k, r) (column_of a) = One /\ sign_of w (wrap w k, r) (column_of b) = One.
Proof.
case/flatten_mapP => r _; rewrite mem_filter; set ones := _ ++ _.
have one e : e \in ones -> sign_of w (wrap w k, r) (column_of e) = One /\ (odd e -> x != y).
  rewrite mem_cat /column_of => /orP [|]; last case: eqP => // _;
  case/mapP => c; rewrite mem_filter => /andP [/eqP sign _] -> /=; rewrite odd_double ?doubleK ?uphalf_double //.
case/andP => /= less /allpairsP [[a' b'] [/= + + [aE bE]]]; rewrite -aE -bE => /one [one_a in_a] /one [one_b in_b].
split; last by exists r.
by apply/eqP => -[]; move: in_a in_b; case Ea: (odd a); case Eb: (odd b) => /=; lia.
Qed.

Lemma one_in_board k r a : sign_of w (wrap w k, r) (column_of a) = One ->
  (wrap w k, r) \in rows (word_board w) /\ column_of a \in columns (word_board w).
Proof.
move=> one; have := @occupied_in_board _ w_fits _ k (r, a./2) (groups_exist (odd a)).
by rewrite [sign_at _ _]one mem_cells => /(_ isT) /andP.
Qed.

Lemma shared_pair k k' ab : ab \in pairs_held (view_at k) -> ab \in pairs_held (view_at k') -> wrap w k = wrap w k'.
Proof.
case: ab => a b /pairs_held_ones [ab [r [ra rb]]] /pairs_held_ones [_ [r' [r'a r'b]]].
have [[row_in a_in] [row'_in b_in]] := (one_in_board ra, one_in_board r'b).
by case: (no_C4 row_in row'_in a_in b_in ab ra rb r'a r'b).
Qed.

Let known_at d := forall k p q, known (cell_at w x k p) (cell_at w y (Z.add k (Z.of_nat d)) q).

Lemma known_backwards d k p q : known_at d -> known (cell_at w x (Z.add k (Z.of_nat d)) p) (cell_at w y k q).
Proof. by move=> all_d; apply/known_transfer/known_sym/(all_d k (q.1, p.2) (p.1, q.2)). Qed.

Section OneDistance.
Variables (apart : bool) (d : nat) (start : Z).
Hypothesis nearer_known : apart -> [/\ 0 < d, 2 * d <= blocks w & known_at d.-1].

Let position (i : site) := Z.add (Z.add start i.2) (if i.1 then Z.of_nat d else Z0).
Let cell is_y (a : site * spot) := cell_at w (group is_y) (position a.1) a.2.
Let good (s : state) := known (cell false s.1) (cell true s.2).
Let holds (W : window) := forall i v, (i, v) \in W -> v = view_at (position i).

Lemma position_next forward i : position (next forward i) = Z.add (position i) (step forward).
Proof. by rewrite /position /=; lia. Qed.

Lemma view_in_holds W i v : holds W -> view_in W i = Some v -> v = view_at (position i).
Proof.
move=> W_holds found; apply: W_holds; elim: W found => //= -[j u] W IH; rewrite inE.
case: ifP => [/andP [/eqb_prop E1 /Z.eqb_eq E2] [->] | _ /IH ->]; last exact: orbT.
by rewrite [i]surjective_pairing E1 E2 -surjective_pairing eqxx.
Qed.

Lemma sign_in_holds is_y W a e : holds W -> sign_in is_y W a = Some e ->
  sign_at (pattern_at w (group is_y) (position a.1)) a.2 = e.
Proof. by rewrite /sign_in => W_holds; case E: view_in => [v|] // [<-]; rewrite (view_in_holds W_holds E) seen_at. Qed.

Lemma other_half_same is_y W a a' u : holds W -> a' \in other_half is_y W a ->
  known (cell is_y a) u <-> known (cell is_y a') u.
Proof.
move=> W_holds half; apply: partner_same; move: half; rewrite /other_half /partner.
case E: sign_in => [e|] //; rewrite (sign_in_holds W_holds E).
case: e {E} => [||r c||] //; first by move=> /[!inE] /eqP ->.
all: case E: view_in => [v|] // /[!inE] /eqP ->.
all: by rewrite (view_in_holds W_holds E) seen_at [(_, _).1]/= position_next.
Qed.

Lemma moves_same W s t : holds W -> t \in moves W s -> good s <-> good t.
Proof.
case: s => a b W_holds; rewrite inE mem_cat => /or3P [/eqP -> | /mapP [a' half ->] | /mapP [b' half ->]].
- by split => ?; apply/known_transfer/known_sym.
- exact: other_half_same W_holds half.
- by split => /known_sym /(other_half_same _ W_holds half) /known_sym.
Qed.

Lemma place_known is_y W a j c u : holds W -> (j, c) \in places is_y W a ->
  (forall r, known (cell is_y (j, (r, c))) u) -> known (cell is_y a) u.
Proof.
move=> W_holds; rewrite inE => /predU1P [[-> ->] /(_ a.2.1) // |].
case E: sign_in => [e|] //; have := @partner_same is_y (position a.1) a.2 _ _ u.
rewrite /partner (sign_in_holds W_holds E); case: e {E} => // /(_ _ _ erefl) same /[!inE] /eqP [-> ->] all_rows.
all: by apply/same; move: all_rows; rewrite /cell /= position_next; apply.
Qed.

Lemma growth_position i j more : growth apart i j = Some more ->
  apart /\ (Z.sub (position j) (position i) = Z.add (Z.of_nat d) more \/
            Z.sub (position i) (position j) = Z.add (Z.of_nat d) more).
Proof. by rewrite /growth /position; case: (apart) i j => // -[[] o] [[] o'] //= [<-]; lia. Qed.

Lemma ground_good W s : holds W -> is_ground (x == y) apart W s -> good s.
Proof.
case: s => a b W_holds /orP [/orP [/orP [] /eqP /(sign_in_holds W_holds) empty | /andP [/eqP row /eqP block]] |].
- exact: known_at_hole.
- exact/known_sym/known_at_hole.
- by apply: known_line; left; rewrite /= row block.
rewrite someE => /hasP [[i c] place_a]; rewrite someE => /hasP [[j e] place_b] settled.
apply: place_known place_a _ => // r; apply/known_sym; apply: place_known place_b _ => // r'; apply/known_sym.
case/orP: settled => [/andP [/eqP xy /= /eqP ->] | /eqP /growth_position [/nearer_known [pos _ IH] /= [] gap]].
- by apply: known_line; right; rewrite /= xy.
- by rewrite /cell /= (_ : position j = Z.add (position i) (Z.of_nat d.-1)); [apply: IH | lia].
- by rewrite /cell /= (_ : position i = Z.add (position j) (Z.of_nat d.-1)); [apply: known_backwards | lia].
Qed.

Lemma distinct_blocks i j : are_distinct apart i j -> wrap w (position i) <> wrap w (position j).
Proof.
have differ k k' : Z.lt 0 (Z.abs (Z.sub k k')) -> Z.lt (Z.abs (Z.sub k k')) (Z.of_nat (blocks w)) ->
  wrap w k <> wrap w k'.
  by move=> *; have [?|?] := Z.lt_ge_cases k k'; [| apply: nesym]; apply: wrap_distinct => //; lia.
have := long_enough; rewrite /are_distinct /shortest_word; case E: growth => [more|] => long.
  by have [/nearer_known [? ? _] ?] := growth_position E => ?; apply: differ; lia.
by case/and3P => /eqP side ? ?; apply: differ; rewrite /position side; lia.
Qed.

Lemma true_case_has_no_C4 W i : holds W -> makes_C4 apart i (view_at (position i)) W = false.
Proof.
move=> W_holds; apply/negP; rewrite /makes_C4 someE => /hasP [[j u] /W_holds -> /andP [+ /distinct_blocks]].
rewrite someE => /hasP [[a b] here]; rewrite someE => /hasP [[a' b'] there /andP [/eqnP aE /eqnP bE]].
by apply; apply: shared_pair here _; rewrite aE bE.
Qed.

Lemma holds_cons W i : holds W -> holds ((i, view_at (position i)) :: W).
Proof. by move=> W_holds j v /predU1P [[-> ->] | /W_holds]. Qed.

Lemma in_all_cases_true test W split : holds W -> in_all_cases views follows apart test W split ->
  exists2 W', holds W' & test W'.
Proof.
case: split => i forward W_holds; rewrite /in_all_cases; case E: view_in => [v|] //.
rewrite everyE (view_in_holds W_holds E) => /allP /(_ _ (views_complete (position (next forward i)))).
rewrite true_case_has_no_C4 // => /orP [/orP [/negP [] | //] | tested]; last
  by eexists; last exact: tested; apply: holds_cons.
rewrite /stage_of /= position_next; case: (forward); first exact: stages_follow.
by have := stages_follow (Z.add (position i) (-1)); rewrite -Z.add_assoc Z.add_0_r.
Qed.

Lemma settles_good depth W s : holds W -> settles (x == y) views follows apart depth W s -> good s.
Proof.
have explored W' : holds W' -> explore (is_ground (x == y) apart W') (moves W') state_key s = None -> good s.
  by move=> W'_holds; apply: explore_sound => [t | t t' /(moves_same W'_holds) []] //; apply: ground_good.
elim: depth W => [|depth IH] W W_holds; rewrite [settles _ _ _ _ _ _ _]/=; case E: explore => [reached|] //;
  try by move=> _; apply: explored E.
by rewrite someE => /hasP [split _ /(in_all_cases_true W_holds) [W' /IH]].
Qed.

Lemma all_settle_good depth W settled states : holds W -> all_good state_key good settled ->
  all_settle (x == y) views follows apart depth W settled states -> {in states, forall s, good s}.
Proof.
move=> W_holds; elim: states settled => // s rest IH settled settled_good; rewrite [all_settle _ _ _ _ _ _ _ _]/=.
case: ifP => [/settled_good s_good | _ /andP []]; first by move=> /(IH _ settled_good) others t /predU1P [-> | /others].
rewrite someE => /hasP [most _ /(settles_good W_holds) s_good] /IH others t /predU1P [-> // |]; apply: others.
by apply: spread_sound => //; [apply: state_key_inj | move=> ? ? /(moves_same W_holds) []].
Qed.

Lemma window_known depth W i j p q : holds W ->
  all_settle (x == y) views follows apart depth W no_keys
    (states_between i (view_at (position i)) j (view_at (position j))) ->
  known (cell_at w x (position i) p) (cell_at w y (position j) q).
Proof.
move=> W_holds /all_settle_good settled.
have [/known_at_hole | /mem_spots p_in] := eqVneq (sign_at (pattern_at w x (position i)) p) Empty; first by apply.
have [empty | /mem_spots q_in] := eqVneq (sign_at (pattern_at w y (position j)) q) Empty;
  first exact/known_sym/known_at_hole.
by apply: (settled W_holds _ (i, p, (j, q))) => [s|]; [rewrite has_no_key | apply: allpairs_f].
Qed.

End OneDistance.

Theorem views_settle_sound depth : views_settle (x == y) views follows depth ->
  forall k k' p q, known (cell_at w x k p) (cell_at w y k' q).
Proof.
case/andP; rewrite !everyE => /allP in_one /allP in_two.
have near d : 2 * d <= blocks w -> known_at d.
  elim: d => [|d IH] half k p q.
    have := @window_known false 0 k _ depth _ early early p q _ (in_one _ (views_complete _)).
    by rewrite /= !Z.add_0_r; apply => // i v /[!inE] /eqP [-> ->]; rewrite /= !Z.add_0_r.
  have nearer : true -> [/\ 0 < d.+1, 2 * d.+1 <= blocks w & known_at d] by split => //; apply: IH; lia.
  have holds_early := @holds_cons d.+1 k [::] early (fun _ _ absurd => False_ind _ (notF absurd)).
  have := in_two _ (views_complete (Z.add (Z.add k 0) 0)); rewrite everyE.
  move/allP/(_ _ (views_complete (Z.add (Z.add k 0) (Z.of_nat d.+1)))).
  rewrite (true_case_has_no_C4 nearer late holds_early) => /(@window_known _ _ k nearer _ _ early late p q).
  by move/(_ (holds_cons holds_early)); rewrite ![_.1]/= ![_.2]/= !Z.add_0_r.
move=> k k' p q; have [d small k'E] := wrap_onto w_fits k (wrap_lt w_fits k').
have [half | over] := leqP (2 * d) (blocks w); first by rewrite {2}/cell_at -k'E; apply: near.
have := @known_backwards (blocks w - d) (Z.add k (Z.of_nat d)) p q; rewrite /cell_at k'E.
by rewrite (_ : Z.add (Z.add k _) _ = Z.add k (Z.of_nat (blocks w))) ?wrap_round; [apply; apply: near |]; lia.
Qed.

End Soundness.
