% RW3+: the recursive-line closure of Lofberg and Qi, "Second Order Zarankiewicz Number".
%
%     clingo rules/closure.lp facts/m13.lp [-c show=verdict]
%
% The facts, written by `pyzrl facts`; I, J are rows and K, L are columns:
%     cell(I,K,X)          position (I,K) holds the edge with label X, or X = hole
%     line(I,K,J,L)        positions (I,K) < (J,L) share a row or a column
%     rectangle(I,J,K,L)   rows I < J and columns K < L span a rectangle
% The @rule comments give `pyzrl derive` the name and the cost of each rule.

% ---- Parameters ---------------------------------------------------------------------

#const show = all.
#defined off/1.        % the fact off(hole) switches off the rule of that name
#defined line/4.
#defined rectangle/4.

% ---- Definitions --------------------------------------------------------------------

% A label on one cell is a one-edge; a label on two cells is a two-edge.
label((I,K),X) :- cell(I,K,X), X != hole.
occupied(P)    :- label(P,_).
edge(X)        :- label(_,X).
halves(P,Q)    :- label(P,X), label(Q,X), P != Q.

% companion(P,Q,R,S): the occupied diagonal P < Q has the other diagonal R < S.
companion((I,K),(J,L),(I,L),(J,K)) :- rectangle(I,J,K,L), occupied((I,K)), occupied((J,L)).
companion((I,L),(J,K),(I,K),(J,L)) :- rectangle(I,J,K,L), occupied((I,L)), occupied((J,K)).

% ---- Rules: settled(P,Q) says that the pair {P,Q} has defect 0 ----------------------

settled(Q,P) :- settled(P,Q).

% Two occupied cells in one row or one column.
% @rule line cost 0
settled(P,Q) :- line(I,K,J,L), P = (I,K), Q = (J,L), occupied(P), occupied(Q), not off(line).

% An occupied diagonal whose companion has a hole.
% @rule hole cost 1
settled(P,Q) :- companion(P,Q,R,S), not occupied(R;S), not off(hole).

% An occupied diagonal whose companion is settled.
% @rule transfer cost 1
settled(P,Q) :- settled(R,S), companion(P,Q,R,S), not off(transfer).

% One half of a resolved two-edge stands for the other.
% @rule saturation cost 0
settled(H,Q) :- settled(P,Q), halves(P,H), settled(P,H), Q != H, not off(saturation).

% Both diagonals of a rectangle, when each is a two-edge.
% @rule complementary cost 1
settled(P,Q) :- halves(P,Q), companion(P,Q,R,S), halves(R,S), not off(complementary).

% ---- Verdict ------------------------------------------------------------------------

% Defect 0 means equal vectors for the halves of a two-edge, orthogonal ones otherwise.
certified(P,Q)  :- settled(P,Q), P < Q.
same(P,Q)       :- certified(P,Q), halves(P,Q).
perp(P,Q)       :- certified(P,Q), not halves(P,Q).

% 1. Every two-edge is resolved.
identified(X)   :- same(P,Q), halves(P,Q), label(P,X).
unresolved(X)   :- halves(P,_), label(P,X), not identified(X).

% 2. Distinct edges stay in distinct classes.
merged(X,Y)     :- same(P,Q), label(P,X), label(Q,Y), X != Y.

% 3. Every two distinct edges are orthogonal.
orthogonal(X,Y) :- perp(P,Q), label(P,X), label(Q,Y), X < Y.
orthogonal(Y,X) :- perp(P,Q), label(P,X), label(Q,Y), Y < X.
open(X,Y)       :- edge(X), edge(Y), X < Y, not orthogonal(X,Y).

% An edited file is no grid if a label stands three times, or a cell has two labels.
malformed(X)     :- halves(P,Q), halves(P,R), Q < R, label(P,X).
malformed((I,K)) :- cell(I,K,X), cell(I,K,Y), X < Y.

not_admissible  :- unresolved(_).
not_admissible  :- merged(_,_).
not_admissible  :- open(_,_).
not_admissible  :- malformed(_).
admissible      :- cell(_,_,_), not not_admissible.

% ---- Output -------------------------------------------------------------------------

#show identified(X)   : identified(X),   show = all.
#show orthogonal(X,Y) : orthogonal(X,Y), show = all.
#show unresolved/1.  #show merged/2.  #show open/2.  #show malformed/1.
#show admissible/0.  #show not_admissible/0.
