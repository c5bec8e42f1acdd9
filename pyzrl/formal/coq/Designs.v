(* A checker for designs, as pyzrl/checkers/designs.py.
           has_starters D == some stage gives each group a starter
    views_of D same kx ky == all that a group of the kind kx and one of the kind ky can see of a block
   check_layout first_n d == the datum d describes a layout that works for n = first_n, first_n + 4, ...
                             It is [layout, choices, depth], with a choice for each number of further rows below
                             the height of the last stage, and the most splits in a row that are to be tried.
   The main result is check_layout_sound. *)
From Coq Require Import Bool.
From mathcomp Require Import all_ssreflect zify ssrZ.
From Zrl Require Import Statement Boards Bounds Data Flood Patterns Words Windows Stages Coverage.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope lazy_bool_scope.

Section Checker.
Variable D : layout.

Definition has_starter s t := has (fun sp : slot * pattern => (sp.1 == s) && is_starter sp.2) (busy t).

Definition has_starters :=
  in_stage D is_for_group (fun j => has_starter (First j)) &&
  all (fun x => in_stage D (predC is_further) (fun=> has_starter (Other x))) (iota 0 (fours_kind D)).

Definition views_in (same_group : bool) kx ky i t : seq view :=
  let is_possible (s s' : option slot) := if same_group then s == s' else (s != s') || (s == None) in
  [seq view_of same_group i X.2 Y.2 | X <- options D t kx, Y <- [seq Y <- options D t ky | is_possible X.1 Y.1]].

Definition views_of same_group kx ky :=
  undup (flatten [seq flatten (map (views_in same_group kx ky i) (templates (stage_at D i)))
    | i <- iota 0 (stage_count D)]).

Definition kinds_settle depth kx ky :=
  let settle same_group := views_settle same_group (views_of same_group kx ky) (may_follow D) depth in
  ((kx != ky) ||| settle true) &&& (((kx == ky) && (kx < fours_kind D)) ||| settle false).

Definition pairs_settle depth := every (fun ky => every (fun kx => kinds_settle depth kx ky) (iota 0 ky.+1)) (kinds D).

Definition layout_holds (choices : seq (seq (seq nat))) depth :=
  let period := size choices in
  [&& layout_fits D, covers_pairs D, has_starters, shortest_word <= size (block_list D (fours D) 0), 0 < period &
      all (fun more => counts_hold D (nth [::] choices more) period more) (iota 0 period)]
  &&& pairs_settle depth.

End Checker.

Section OneWord.
Variables (D : layout) (choice : seq (seq nat)) (g f period more depth : nat).
Hypotheses (D_fits : layout_fits D) (enough_fours : fours D <= g) (covers : covers_pairs D) (starts : has_starters D).
Hypotheses (counted : counts_hold D choice period more) (settle : pairs_settle D depth).
Hypothesis long_enough : shortest_word <= size (block_list D (fours D) 0).

Let w := word_of D choice g f.
Let w_fits : word_fits w := word_of_fits choice f D_fits enough_fours.

Lemma starter_in_word ij s : ij \in block_list D g f -> has_starter s (template_at D choice ij) ->
  exists2 b, b < blocks w & is_starter (pattern_of w (group_at D g ij s) b).
Proof.
move=> ij_in /hasP [[s' P] sP /andP [/= /eqP <- starter]]; have [b small bE] := block_at_onto choice ij_in.
by exists b; rewrite //= bE (held_busy D_fits enough_fours ij_in sP).
Qed.

Lemma group_resolved x : x < groups w -> forall k p, is_resolved w x k p.
Proof.
move=> x_small; apply: word_resolved => //.
  by move=> b /block_at_in /(held_fits choice D_fits enough_fours) /(_ x) /=; case: held => s P /and3P [].
case/andP: starts => in_fours /allP in_others; have [other | four] := ltnP x (fours_kind D).
  have /in_others : x \in iota 0 (fours_kind D) by rewrite mem_iota.
  by case/(block_of_any_stage choice f D_fits enough_fours) => ij; apply: starter_in_word.
have [|ij [j [ij_in <-]]] := block_of_group choice f enough_fours (x := x) in_fours; first by rewrite four.
exact: starter_in_word.
Qed.

Lemma view_in_views x y b : b < blocks w ->
  view_of (x == y) (block_at D g f b).1 (pattern_of w x b) (pattern_of w y b)
    \in views_of D (x == y) (kind_of D x) (kind_of D y).
Proof.
move/block_at_in => /=; move: (block_at _ _ _ _) => ij ij_in; rewrite mem_undup; apply/flatten_mapP; exists ij.1.
  by move: ij_in; rewrite {1}[ij]surjective_pairing mem_block_list mem_iota => /andP [].
set v := view_of _ _ _ _; set views := views_in _ _ _ _ _.
suff : v \in views (template_at D choice ij).
  apply: contraLR => absent; apply: (@template_at_all _ _ (fun t => v \notin views t)).
  by elim: templates absent => //= t rest IH; rewrite mem_cat negb_or => /andP [-> /IH].
apply/allpairsPdep; exists (held D choice g ij x), (held D choice g ij y).
rewrite mem_filter !(held_in_options choice D_fits enough_fours ij_in) andbT; split => //.
by case: ifPn => [/eqP -> | /held_apart].
Qed.

Lemma word_long_enough : shortest_word <= blocks w.
Proof.
apply: leq_trans long_enough (uniq_leq_size (table_uniq _ _) _) => -[i j];
  rewrite !mem_block_list => /andP [-> /leq_trans].
by apply; case: scope_at => //=; apply: leq_bin2l.
Qed.

Lemma groups_known x y : x <= y -> y < groups w ->
  forall k k' p q, known (word_board w) (cell_at w x k p) (cell_at w y k' q).
Proof.
move=> xy y_small; have exist (is_y : bool) : (if is_y then y else x) < groups w by case: is_y; lia.
apply: (@views_settle_sound w (fun b => (block_at D g f b).1) x y (views_of D (x == y) (kind_of D x) (kind_of D y))
                            (may_follow D) w_fits word_long_enough exist _ _ _ _ depth).
- by move=> is_y; apply: group_resolved.
- by move=> k; apply/view_in_views/wrap_lt.
- exact: word_stages_follow.
- by move=> row row' u v; apply: (word_has_no_C4 D_fits enough_fours counted covers).
move: settle; rewrite /pairs_settle everyE => /allP /(_ _ (kind_in D y)); rewrite everyE => /allP /(_ (kind_of D x)).
rewrite mem_iota; have -> : 0 <= kind_of D x < 0 + (kind_of D y).+1 by rewrite /kind_of; lia.
move/(_ isT)/andP => -[/orP one /orP two]; have [same | apart] := eqVneq x y; first by case: one; rewrite // same eqxx.
by case: two => //; rewrite /kind_of; lia.
Qed.

Lemma word_all_known : all_known (word_board w).
Proof.
move=> u v /cell_in_board [x [k [p [x_small ->]]]] /cell_in_board [y [k' [q [y_small ->]]]].
by have /orP [le | le] := leq_total x y; [| apply: known_sym]; apply: groups_known.
Qed.

Lemma word_at_cell_bound : at_cell_bound ('C(columns_for D g, 2) + more + f * period) (columns_for D g).
Proof.
have [rows_size columns_size] := word_shape f enough_fours counted.
have [ones_count holes_count] := word_ones_and_holes f D_fits enough_fours counted.
exact: tall_board (word_well_formed w_fits) word_all_known rows_size columns_size ones_count holes_count.
Qed.

End OneWord.

Theorem layout_holds_sound D choices depth : layout_holds D choices depth ->
  forall g m, fours D <= g -> 'C(columns_for D g, 2) <= m -> at_cell_bound m (columns_for D g).
Proof.
case/andP => /and5P [fit covers starts long /andP [period_pos /allP counted]] settle g m enough /subnKC <-.
rewrite [m - _](divn_eq _ (size choices)) [_ * _ + _]addnC addnA.
by apply: word_at_cell_bound (counted _ _) settle long; rewrite // mem_iota ltn_pmod.
Qed.

(* A sign is 0 for a one-edge, 1 for a hole, 2 for an out-port, 3 for an in-port, or the spot of the other half. *)
Definition read_sign d :=
  if d is List [:: r; c] then Half (natural r) (natural c) else nth InPort [:: One; Empty; OutPort] (natural d).
Definition read_pattern d : pattern := [seq map read_sign (items row) | row <- items d].

(* A slot is [0, i] for the i-th other group, [1, j] for a + j, or [2, 0] for b. *)
Definition read_slot d := nth Second [:: Other (natural (item d 1)); First (natural (item d 1))] (natural (item d 0)).

Definition read_template d :=
  Template (natural (item d 0)) [seq (read_slot (item sp 0), read_pattern (item sp 1)) | sp <- items (item d 1)]
           (map read_pattern (items (item d 2))).

Definition read_stage d :=
  Stage (nth Further [:: ForPair; ForGroup; Once] (natural (item d 0))) (read_template (item d 1))
        (map read_template (items (item d 2))).

Definition read_layout d :=
  Layout (natural (item d 0)) (map natural (items (item d 1))) (map read_stage (items (item d 2))).
Definition read_choices d := [seq [seq map natural (items stage) | stage <- items choice] | choice <- items d].

Definition check_layout (first_n : nat) (d : datum) : bool :=
  let D := read_layout (item d 0) in
  (columns_for D (fours D) == first_n) &&& layout_holds D (read_choices (item d 1)) (natural (item d 2)).

Theorem check_layout_sound first_n d : check_layout first_n d ->
  forall m n, first_n <= n -> n = first_n %[mod 4] -> 'C(n, 2) <= m -> at_cell_bound m n.
Proof.
rewrite /check_layout; move: (read_layout _) => D /andP [/eqP <- /layout_holds_sound holds] m n large residue.
have nE : n = columns_for D (fours D + (n - columns_for D (fours D)) %/ 4)
  by move: large residue; rewrite /columns_for; lia.
by rewrite nE; apply/holds/leq_addr.
Qed.
