(* A checker for an exclusion under rw3plus, as pyzrl/checkers/exclusion.py.
   The section is about the accepted m x n grids with at most h holes.
                 node == a skeleton, some assumed two-edges, and for some other cells a list of their possible mates
   has_edges rows edges J <-> J is such a grid, with that skeleton and those two-edges
            valid node <-> no grid with the node's skeleton and assumed two-edges gives a cell a mate off its list
           solved node <-> if it is valid, there is no such grid
   is_reason rows edges pairs == the pairs are an obstruction in each grid with that skeleton and those two-edges
   leftover nodes batches == what remains to be solved of the nodes, after the proofs in the batches
   excluded m n z h <-> an accepted grid with z one-edges or more, and no C4 among them, has more than h holes
   pending m n h skeletons trunk == what the batches in trunk leave of the skeletons' roots
   check_part m n h skeletons trunk from to part == the batches in part solve those pending nodes
   solved_from m n h skeletons trunk k <-> the pending nodes from the k-th on are solved
   The main results are check_part_sound and solved_excluded. So many files can share the work of one exclusion.

   A batch is [reasons, proofs], with one proof for each of the next nodes. These must have the same skeleton.
   A reason is [two-edges, pairs], and the pair of the p-th and q-th cells has the number p m n + q.
   A proof is a list of steps:
                       k    a cut by the k-th reason
              [e, proof]    a branch on the two-edge e
      [e, rows, columns]    the image of e under these permutations
                      []    the node is left to a later batch
   A cut or an image that is wrong takes nothing out, so its node is left over unless other steps make up for it. *)
From Coq Require Import Bool FMapPositive.
From mathcomp Require Import all_ssreflect.
From Zrl Require Import Statement Data Flood Pairings Skeletons.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope lazy_bool_scope.

Lemma look_up_map (T U : Type) (f : T -> U) s k y : look_up (indexed (map f s)) k = Some y -> exists x, y = f x.
Proof.
rewrite /look_up /indexed; elim/last_ind: s => [|s x IH]; first by rewrite /= PositiveMap.gempty.
rewrite map_rcons foldl_rcons; case: foldl IH => l found /= IH; rewrite PositiveMapAdditionalFacts.gsspec.
by case: PositiveMap.E.eq_dec => // _ [<-]; exists x.
Qed.

Section Exclusion.
Variables m n h : nat.
Local Notation cell := (cell m n).
Local Notation pair := (cell * cell)%type.
Implicit Types (p q : cell) (e : pair) (edges pairs : seq pair) (rows : skeleton n) (J : rel cell).

(* Quicker forms of == and \in. *)
Definition same p q :=
  let: (Ordinal r _, Ordinal c _) := p in let: (Ordinal s _, Ordinal d _) := q in eqn c d &&& eqn r s.

Lemma sameE p q : same p q = (p == q).
Proof. by case: p q => -[r ?] [c ?] [[s ?] [d ?]]; rewrite xpair_eqE andbC. Qed.

Fixpoint is_among p q pairs :=
  if pairs is (u, v) :: rest then (same p u &&& same q v) ||| is_among p q rest else false.

Lemma is_amongE p q pairs : is_among p q pairs = ((p, q) \in pairs).
Proof. by elim: pairs => //= -[u v] rest ->; rewrite !sameE. Qed.

Record has_edges rows edges J : Prop := HasEdges {
  is_accepted : accepted J;
  few_holes : #|unpaired J| <= h;
  has_skeleton : forall p, J p p = is_one rows p;
  has_edge : forall p q, (p, q) \in edges -> J p q }.

Definition impossible rows edges := forall J, ~ has_edges rows edges J.

Lemma has_other_edges rows edges edges' J :
  has_edges rows edges J -> (forall p q, (p, q) \in edges' -> J p q) -> has_edges rows edges' J.
Proof. by case. Qed.

(* Reasons. *)

Fixpoint other_half edges p :=
  if edges is (u, v) :: rest then if same p u then Some v else if same p v then Some u else other_half rest p else None.

Definition mate_in rows edges p := if is_one rows p then Some p else other_half edges p.

Lemma mate_in_joined rows edges J p q : has_edges rows edges J -> mate_in rows edges p = Some q -> J p q.
Proof.
case=> /joined_sym sym _ ones; rewrite /mate_in -ones => joined; case: ifP => [? [<-] // | _].
elim: edges joined => //= -[u v] rest IH joined; have uv := joined u v (mem_head _ _); rewrite !sameE.
case: eqP => [-> [<-] // | _]; case: eqP => [-> [<-] | _]; first exact: sym.
by apply: IH => a b ab; apply: joined; rewrite inE ab orbT.
Qed.

(* Each pair and its companion, in both orders. *)
Fixpoint diagonals pairs : seq pair :=
  if pairs is (p, q) :: rest
  then [:: (p, q), (q, p), (corner p q, corner q p), (corner q p, corner p q) & diagonals rest]
  else [::].

Lemma diagonals_closed pairs p q :
  (p, q) \in diagonals pairs -> (q, p) \in diagonals pairs /\ (corner p q, corner q p) \in diagonals pairs.
Proof.
elim: pairs => //= -[[r c] [s d]] rest IH; rewrite !in_cons.
by do 4![case/predU1P => [[-> ->] |]; first by rewrite /corner /= !eqxx !orbT]; case/IH => -> ->; rewrite !orbT.
Qed.

Definition stays_unsettled rows edges (S : seq pair) e :=
  let: (p, q) := e in
  apart p q &&&
  if mate_in rows edges p is Some p' then
    if same p' q then (if mate_in rows edges (corner p q) is Some u then ~~ same u (corner q p) else false)
    else same p' p ||| is_among p' q S ||| is_among p p' S
  else false.

Definition is_reason rows edges pairs :=
  let S := diagonals pairs in ~~ nilp S &&& every (stays_unsettled rows edges S) S.

Theorem reason_impossible rows edges pairs : is_reason rows edges pairs -> impossible rows edges.
Proof.
case/andP => nonempty /allP stays J has; have [_ unique free] := is_accepted has.
suff /free : obstruction J (fun p q => (p, q) \in diagonals pairs).
  by case: (diagonals pairs) nonempty => // -[p q] rest _ /(_ p q); rewrite mem_head.
move=> p q pq; have [qp companion] := diagonals_closed pq; case/andP: (stays _ pq) => far.
case E: (mate_in _ _ p) => [p'|] //; have pp' := mate_in_joined has E; rewrite !sameE !is_amongE.
case: eqP => [p'q | p'q next].
  case F: mate_in => [u|] //; rewrite sameE => /eqP other; split => //; last by exists p' => //; left; rewrite p'q.
  by apply/negP => /andP [_ /(unique _ _ _ (mate_in_joined has F))].
split => //; first by apply/negP => /andP [/(unique _ _ _ pp')].
by exists p' => //; case/orP: next => [/orP [/eqP -> |] |]; auto.
Qed.

(* Nodes. *)

Definition node := (skeleton n * seq pair * seq (cell * seq cell))%type.
Implicit Types (x : node) (nodes : seq node).

Definition skeleton_of x := x.1.1.
Definition assumed x := x.1.2.
Definition mates x := x.2.
Local Notation in_node x := (has_edges (skeleton_of x) (assumed x)).

Definition valid x := forall J p s q, in_node x J -> (p, s) \in mates x -> J p q -> q \in s.
Definition solved x := valid x -> impossible (skeleton_of x) (assumed x).

Definition root rows : node :=
  let free := [seq p <- all_cells m n | ~~ is_one rows p] in
  (rows, [::], [seq (p, [seq q <- free | ~~ same q p]) | p <- free]).

Lemma root_valid rows : valid (root rows).
Proof.
move=> J _ _ q [[sym unique _] _ /= ones _] /mapP [p + [-> ->]] pq.
rewrite !mem_filter !mem_all_cells !andbT sameE -!ones => p_free.
have qp : q != p by apply: contraNneq p_free => qp; rewrite -{2}qp.
by rewrite qp; apply: contra qp => /(unique _ _ _ (sym _ _ pq)) ->.
Qed.

Fixpoint without p (s : seq cell) := if s is q :: rest then if same q p then rest else q :: without p rest else s.

Lemma mem_without p q s : q != p -> q \in s -> q \in without p s.
Proof.
move=> qp; elim: s => //= u s IH; rewrite sameE inE; case: (u =P p) => [-> | _]; first by rewrite (negbTE qp).
by rewrite inE => /orP [-> | /IH ->]; rewrite ?orbT.
Qed.

Definition assuming x p q : node :=
  (skeleton_of x, (p, q) :: assumed x,
   [seq (entry.1, without p (without q entry.2)) | entry <- mates x & ~~ (same entry.1 p ||| same entry.1 q)]).

Lemma in_assuming x p q J : in_node x J -> J p q -> in_node (assuming x p q) J.
Proof. by move=> has pq; apply: (has_other_edges has) => u v /predU1P [[-> ->] // | /(has_edge has)]. Qed.

Lemma assuming_valid x p q : valid x -> valid (assuming x p q).
Proof.
move=> x_valid J _ _ v has /mapP [[u s] + [-> ->]] uv; rewrite mem_filter /= !sameE => /andP [/norP [up uq] listed].
have [sym unique _] := is_accepted has; have pq := has_edge has (mem_head _ _); have vu := sym _ _ uv.
apply: mem_without; first by apply: contraNneq uq => vp; rewrite vp in vu; rewrite (unique _ _ _ vu pq).
apply: mem_without; first by apply: contraNneq up => vq; rewrite vq in vu; rewrite (unique _ _ _ vu (sym _ _ pq)).
apply: x_valid listed uv; apply: (has_other_edges has) => a b ab.
by apply: (has_edge has); rewrite inE ab orbT.
Qed.

Definition forbidding x p q : node :=
  (x.1, [seq let: (u, s) := entry in if same u p then (u, without q s) else if same u q then (u, without p s) else entry
           | entry <- mates x]).

Lemma forbidding_solved x p q : (valid x -> forall J, in_node x J -> ~ J p q) -> solved (forbidding x p q) -> solved x.
Proof.
move=> never next x_valid; apply: next => J u' s' v has /mapP [[u s] listed].
have old := x_valid J u s v has listed; have not_pq := never x_valid J has; rewrite !sameE.
case: eqP => [up | _]; last case: eqP => [uq | _]; case=> -> -> uv; last exact: old.
  by apply: mem_without (old uv); apply/eqP => vq; apply: not_pq; rewrite -up -vq.
by apply: mem_without (old uv); apply/eqP => vp; apply/not_pq/(joined_sym (is_accepted has)); rewrite -uq -vp.
Qed.

Definition has_too_many_holes x := h < size (undup [seq entry.1 | entry <- mates x & nilp entry.2]).

Lemma too_many_holes_solved x : has_too_many_holes x -> solved x.
Proof.
move=> + x_valid J has; apply/negP; rewrite -leqNgt -(card_uniqP (undup_uniq _)); apply: leq_trans (few_holes has).
apply/subset_leq_card/subsetP => u; rewrite mem_undup => /mapP [[p s] + ->].
by rewrite mem_filter inE /= => /andP [/nilP -> listed]; apply/existsP => -[q /(x_valid _ _ _ _ has listed)].
Qed.

(* Steps. *)

Definition cut x edges : option node :=
  match [seq e <- edges | ~~ is_among e.1 e.2 (assumed x)] with
  | [::] => None
  | [:: (p, q)] => Some (forbidding x p q)
  | _ => Some x
  end.

Lemma cut_solved x edges :
  impossible (skeleton_of x) edges -> (if cut x edges is Some y then solved y else True) -> solved x.
Proof.
rewrite /cut; set missing := filter _ _ => never.
have lacks J : in_node x J -> ~ all (fun e => J e.1 e.2) missing.
  move=> has /allP others; apply: (never J); apply: (has_other_edges has) => p q pq.
  have [/(has_edge has) // | new] := boolP ((p, q) \in assumed x).
  by apply: (others (p, q)); rewrite mem_filter is_amongE new.
case: missing lacks => [|[p q] [|//]] lacks; first by move=> _ _ J /lacks.
by apply: forbidding_solved => _ J /lacks /=; rewrite andbT.
Qed.

Definition is_forbidden x p q := some (fun entry => same entry.1 p &&& ~~ some (same q) entry.2) (mates x).

Definition is_symmetry x (f : cell -> cell) :=
  every (fun p => is_one (skeleton_of x) (f p) == is_one (skeleton_of x) p) (all_cells m n) &&&
  every (fun e => is_among (f e.1) (f e.2) (assumed x) ||| is_among (f e.2) (f e.1) (assumed x)) (assumed x).

Definition forbidding_image x p q (rows columns : datum) : node :=
  if (read_permutation m rows, read_permutation n columns) is (Some f, Some g) then
    if is_forbidden x p q &&& is_symmetry x (permuted f g) then forbidding x (permuted f g p) (permuted f g q) else x
  else x.

Lemma forbidding_image_solved x p q (rows columns : datum) : solved (forbidding_image x p q rows columns) -> solved x.
Proof.
rewrite /forbidding_image; case F: (read_permutation m) => [f|] //; case G: (read_permutation n) => [g|] //.
case: ifP => // /andP [/hasP [[u s] listed /andP [/= + /hasPn absent]] /andP [/allP keeps_ones /allP keeps_assumed]].
rewrite sameE => /eqP up; rewrite up in listed; apply: forbidding_solved => x_valid J [acc few ones joined] image.
have keeps := permuted_keeps_rectangles (read_permutation_inj F) (read_permutation_inj G).
suff has : in_node x (relpre (permuted f g) J) by have /absent := x_valid _ _ _ q has listed image; rewrite sameE eqxx.
split; [exact: accepted_preimage | by rewrite card_unpaired_preimage | move=> v | move=> v w].
  by rewrite /= ones; apply/eqP/keeps_ones/mem_all_cells.
by move/keeps_assumed; rewrite !is_amongE => /orP [/joined // | /joined /(joined_sym acc)].
Qed.

Definition all_solved nodes := {in nodes, forall x, solved x}.

Lemma all_solved_cat nodes nodes' : all_solved (nodes ++ nodes') <-> all_solved nodes /\ all_solved nodes'.
Proof.
split => [both | [first second] x]; last by rewrite mem_cat => /orP [/first | /second].
by split => x listed; apply: both; rewrite mem_cat listed ?orbT.
Qed.

Lemma all_solved1 x : all_solved [:: x] -> solved x.
Proof. by apply; apply: mem_head. Qed.

Section Proofs.
Variables (pair_at : N -> option pair) (reason_at : N -> option (seq pair)).

Definition follow (below : node -> seq datum -> seq node) :=
  fix follow x (steps : seq datum) {struct steps} : seq node :=
    match steps with
    | [::] => if has_too_many_holes x then [::] else [:: x]
    | Number k :: rest =>
        if reason_at k is Some edges then (if cut x edges is Some y then follow y rest else [::]) else follow x rest
    | List (Number e :: first :: more) :: rest =>
        if pair_at e is Some (p, q) then
          if more is second :: _ then follow (forbidding_image x p q first second) rest
          else below (assuming x p q) (items first) ++ follow (forbidding x p q) rest
        else [:: x]
    | _ => [:: x]
    end.

Fixpoint left_by depth x steps := if depth is less.+1 then follow (left_by less) x steps else [:: x].

Lemma left_by_solved rows : (forall k edges, reason_at k = Some edges -> impossible rows edges) ->
  forall depth steps x, skeleton_of x = rows -> all_solved (left_by depth x steps) -> solved x.
Proof.
move=> reasons; elim=> [steps x _ /all_solved1 // | depth IHdepth /=].
elim=> [|[k | [|[e|?] [|first more]]] rest IH] x xE /=; try exact: all_solved1.
- by case: ifP => [/too_many_holes_solved // | _ /all_solved1].
- case E: (reason_at k) => [edges|]; last exact: IH.
  move=> next; apply: (@cut_solved x edges); first by rewrite xE; apply: reasons E.
  by move: next; rewrite /cut; case: filter => [|[p q] [|? ?]] //; apply: IH.
case: (pair_at e) => [[p q]|]; last exact: all_solved1.
case: more => [|second _].
  case/all_solved_cat => /(IHdepth _ (assuming x p q) xE) branch /(IH (forbidding x p q) xE).
  by apply: forbidding_solved => /assuming_valid /branch never J has /(in_assuming has) /never.
move=> next; apply: (@forbidding_image_solved x p q first second); apply: IH next; rewrite /forbidding_image.
by case: read_permutation => // f; case: read_permutation => // g; case: ifP.
Qed.

End Proofs.

(* Batches. *)

Section Batches.
Variable pair_at : N -> option pair.

Definition read_pairs (d : datum) := pmap (fun k => pair_at (number k)) (items d).

Definition read_reason rows (d : datum) :=
  let edges := read_pairs (item d 0) in if is_reason rows edges (read_pairs (item d 1)) then Some edges else None.

Fixpoint left_of rows reason_at nodes (proofs : seq datum) : seq node :=
  if (nodes, proofs) is (x :: others, proof :: rest) then
    (if skeleton_of x == rows then left_by pair_at reason_at (m * n) x (items proof) else [:: x]) ++
    left_of rows reason_at others rest
  else nodes.

Definition left_by_batch nodes (batch : datum) :=
  let rows := head [::] (map skeleton_of nodes) in
  let reasons := indexed (map (read_reason rows) (items (item batch 0))) in
  left_of rows (fun k => odflt None (look_up reasons k)) nodes (items (item batch 1)).

Lemma left_by_batch_solved nodes batch : all_solved (left_by_batch nodes batch) -> all_solved nodes.
Proof.
rewrite /left_by_batch; move: (head _ _) (items (item batch 1)) => rows; set reason_at := fun k => _.
have reasons k edges : reason_at k = Some edges -> impossible rows edges.
  rewrite /reason_at; case E: look_up => [found|] //=; have [d ->] := look_up_map E.
  by rewrite /read_reason; case: ifP => // /reason_impossible + [<-].
elim: nodes => [|x nodes IH] [|proof rest] //= /all_solved_cat [first /IH others] y /predU1P [-> | /others //].
by case: eqP first => [xE /(left_by_solved reasons xE) | _ /all_solved1].
Qed.

Fixpoint left_by_batches nodes (batches : seq datum) :=
  if batches is batch :: rest then
    let k := size (items (item batch 1)) in left_by_batch (take k nodes) batch ++ left_by_batches (drop k nodes) rest
  else nodes.

Lemma left_by_batches_solved batches nodes : all_solved (left_by_batches nodes batches) -> all_solved nodes.
Proof.
elim: batches nodes => //= batch rest IH nodes /all_solved_cat [/left_by_batch_solved first /IH others].
by rewrite -(cat_take_drop (size (items (item batch 1))) nodes); apply/all_solved_cat.
Qed.

End Batches.

Definition leftover nodes (batches : datum) :=
  let table := indexed [seq (p, q) | p <- all_cells m n, q <- all_cells m n] in
  left_by_batches (look_up table) nodes (items batches).

Variables skeletons trunk : datum.

Definition pending := leftover (map root (read_skeletons n skeletons)) trunk.
Definition solved_from k := all_solved (drop k pending).

Definition check_part from to (part : datum) :=
  (from <= to) &&& nilp (leftover (take (to - from) (drop from pending)) part).

Theorem check_part_sound from to part : check_part from to part -> solved_from to -> solved_from from.
Proof.
rewrite /check_part /solved_from; move: pending => nodes /andP [le /nilP nothing_left] later.
rewrite -(cat_take_drop (to - from) (drop from nodes)) drop_drop subnK //; apply/all_solved_cat; split => //.
by move: nothing_left; rewrite /leftover => E; apply: left_by_batches_solved; rewrite -> E.
Qed.

Definition check_end k := size pending <= k.

Theorem check_end_sound k : check_end k -> solved_from k.
Proof. by rewrite /solved_from => /drop_oversize ->. Qed.

End Exclusion.

Definition excluded m n z h :=
  forall J : rel (cell m n), accepted J -> C4_free (loops J) -> z <= #|loops J| -> h < #|unpaired J|.

Theorem solved_excluded m n z h skeletons trunk :
  lists_all m z (read_skeletons n skeletons) -> solved_from m n h skeletons trunk 0 -> excluded m n z h.
Proof.
rewrite /solved_from drop0 => complete /left_by_batches_solved roots J acc free large.
have [f [g [rows [f_inj g_inj listed /setP ones]]]] := complete _ free large.
have keeps := permuted_keeps_rectangles f_inj g_inj; rewrite ltnNge; apply/negP => few.
apply: (roots _ (map_f _ listed) (@root_valid m n h rows) (relpre (permuted f g) J)).
split => //; [exact: accepted_preimage | by rewrite card_unpaired_preimage | move=> p].
by have := ones p; rewrite !inE.
Qed.
