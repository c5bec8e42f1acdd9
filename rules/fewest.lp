% The whole proof with the fewest rectangles, under RW3+. The facts are those of closure.lp.
%
%     clingo rules/fewest.lp facts/m12.lp --opt-strategy=usc -c 'x="a_4_1"' -c 'y="b_8"'
%
% With x and y the claim is that these two edges are orthogonal; with x alone, that this two-edge
% is resolved; with neither, that every two-edge is. UNSATISFIABLE means that it is not certified.
% Labels are spelt as in the facts. Add --opt-mode=optN --quiet=1 to list every least set.

% ---- Parameters ---------------------------------------------------------------------

#const x = none.
#const y = none.
#defined line/4.
#defined rectangle/4.

% ---- Definitions --------------------------------------------------------------------

label((I,K),X) :- cell(I,K,X), X != hole.
occupied(P)    :- label(P,_).
halves(P,Q)    :- label(P,X), label(Q,X), P != Q.

% Choose the rectangles that the proof may use, and as few as possible.
{ use(I,J,K,L) } :- rectangle(I,J,K,L).
#minimize { 1,I,J,K,L : use(I,J,K,L) }.

% companion(P,Q,R,S): in a chosen rectangle, the occupied diagonal P < Q has the other diagonal R < S.
companion((I,K),(J,L),(I,L),(J,K)) :- use(I,J,K,L), occupied((I,K)), occupied((J,L)).
companion((I,L),(J,K),(I,K),(J,L)) :- use(I,J,K,L), occupied((I,L)), occupied((J,K)).

% ---- Rules: those of closure.lp, which see only the chosen rectangles ---------------

settled(Q,P) :- settled(P,Q).
settled(P,Q) :- line(I,K,J,L), P = (I,K), Q = (J,L), occupied(P), occupied(Q).  % line
settled(P,Q) :- companion(P,Q,R,S), not occupied(R;S).                          % hole
settled(P,Q) :- settled(R,S), companion(P,Q,R,S).                               % transfer
settled(H,Q) :- settled(P,Q), halves(P,H), settled(P,H), Q != H.                % saturation
settled(P,Q) :- halves(P,Q), companion(P,Q,R,S), halves(R,S).                   % complementary

% ---- Claim --------------------------------------------------------------------------

target(x;y).
target(X) :- label(_,X), x = none.

% Each target is an edge, and each two-edge among them is resolved.
:- target(X), X != none, not label(_,X).
:- target(X), label(P,X), halves(P,Q), not settled(P,Q).

% A cell of x is settled with a cell of y.
joined :- label(P,x), label(Q,y), settled(P,Q).
:- y != none, not joined.

% ---- Output -------------------------------------------------------------------------

#show use/4.
