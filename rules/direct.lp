% What weak.lp and strong.lp share. They have no closure: they test the grid directly, and
% each broken condition gives violated(Name,Cells). The facts are those of closure.lp.

#const show = all.
#defined off/1.
#defined rectangle/4.

% ---- Definitions --------------------------------------------------------------------

holds((I,K),X)  :- cell(I,K,X), X != hole.
filled(P)       :- holds(P,_).
two_edge(X,P,Q) :- holds(P,X), holds(Q,X), P < Q.
one_edge(P)     :- holds(P,X), not two_edge(X,_,_).

% A two-edge X off a line, with halves P and Q, has the companion {R,S}.
facing(X,(I,K),(J,L),(I,L),(J,K)) :- two_edge(X,(I,K),(J,L)), I != J, K != L.

% Four one-edges at the corners of a rectangle.
c4(((I,K),(I,L),(J,K),(J,L))) :- rectangle(I,J,K,L),
                                 one_edge((I,K)), one_edge((I,L)), one_edge((J,K)), one_edge((J,L)).

% ---- Verdict ------------------------------------------------------------------------

% An edited file is no grid if a label stands three times, or a cell has two labels.
malformed(X)     :- two_edge(X,P,Q), two_edge(X,P,R), Q < R.
malformed((I,K)) :- cell(I,K,X), cell(I,K,Y), X < Y.

not_admissible :- violated(_,_).
not_admissible :- malformed(_).
admissible     :- cell(_,_,_), not not_admissible.

% ---- Output -------------------------------------------------------------------------

#show violated(N,Cells) : violated(N,Cells), show = all.
#show malformed/1.  #show admissible/0.  #show not_admissible/0.
