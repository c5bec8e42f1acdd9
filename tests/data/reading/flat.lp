% Equal to rw3plus. It has none of settled, same and perp, one step crosses a rectangle and changes halves,
% and the rectangle's other diagonal is reached through a helper.
#defined line/4. #defined rectangle/4.
lab((I,K),X) :- cell(I,K,X), X != hole.
tw(P,Q) :- lab(P,X), lab(Q,X), P != Q.
opp((I,K),(J,L),(I,L),(J,K)) :- rectangle(I,J,K,L), lab((I,K),_), lab((J,L),_).
opp((I,L),(J,K),(I,K),(J,L)) :- rectangle(I,J,K,L), lab((I,L),_), lab((J,K),_).
equal(P,P) :- lab(P,_).
equal(P,Q) :- tw(P,Q), fact(zero,P,Q).
fact(zero,Q,P) :- fact(zero,P,Q).
fact(zero,(I,K),(J,L)) :- line(I,K,J,L), lab((I,K),_), lab((J,L),_).
% @rule gap
fact(zero,P,Q) :- opp(P,Q,R,S), not lab(R,_;S,_).
% @rule transfer
fact(zero,P,Q) :- opp(P,Q,R,S), equal(R,A), equal(S,B), fact(zero,A,B).
fact(zero,A,B) :- fact(zero,P,Q), not tw(P,Q), equal(P,A), equal(Q,B).
% @rule both
fact(zero,P,Q) :- opp(P,Q,R,S), tw(P,Q), tw(R,S).
identified(X) :- fact(zero,P,Q), tw(P,Q), lab(P,X).
orthogonal(X,Y) :- fact(zero,P,Q), lab(P,X), lab(Q,Y), X < Y.
not_admissible :- tw(P,_), lab(P,X), not identified(X).
not_admissible :- lab(_,X), lab(_,Y), X < Y, not orthogonal(X,Y).
admissible :- not not_admissible.
