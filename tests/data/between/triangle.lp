#include "closure.lp".

% equal(P,Q): the two cells are known to have one vector.
equal(P,P) :- occupied(P).
equal(P,H) :- halves(P,H), settled(P,H).

% A pair that three rectangles lead back to itself.
% @rule triangle cost 3
settled(P,Q) :- companion(P,Q,A,B),                 equal(A,C), equal(B,D),
                companion(C,D,E,F; D,C,E,F),        equal(E,G), equal(F,H),
                companion(G,H,I,J; H,G,I,J),        equal(I,P), equal(J,Q).
