unit traffic;

interface

function LocateCentre(N: longint; P, S, D: array of longint): longint;

implementation

{ City i has P[i] fans. Road i joins the cities S[i] and D[i]. Return the city for the arena. }
function LocateCentre(N: longint; P, S, D: array of longint): longint;
begin
  LocateCentre := 0;
end;

end.
