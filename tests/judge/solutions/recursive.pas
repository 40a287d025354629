unit traffic;

interface

function LocateCentre(N: longint; P, S, D: array of longint): longint;

implementation

var
  fans, head: array[0..999999] of longint;
  next, target: array[1..2000000] of longint;
  slots, total, best: longint;

procedure Join(a, b: longint);
begin
  inc(slots); target[slots] := b; next[slots] := head[a]; head[a] := slots;
end;

function Visit(city, parent: longint): longint;
var slot, below: longint;
begin
  below := fans[city];
  slot := head[city];
  while slot <> 0 do begin
    if target[slot] <> parent then inc(below, Visit(target[slot], city));
    slot := next[slot];
  end;
  if (best < 0) and (below >= total - below) then best := city;
  Visit := below;
end;

function LocateCentre(N: longint; P, S, D: array of longint): longint;
var i: longint;
begin
  writeln('debug ', N);
  for i := 0 to N - 1 do begin fans[i] := P[i]; inc(total, P[i]); end;
  for i := 0 to N - 2 do begin Join(S[i], D[i]); Join(D[i], S[i]); end;
  best := -1;
  Visit(0, -1);
  LocateCentre := best;
end;

end.
