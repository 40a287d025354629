{ @MARK@ It reads a test from standard input, and prints your city. }
program grader;

uses traffic;

const
  MaxCities = @MAX_CITIES@;

var
  cities, city, road: longint;
  fans, sources, destinations: array[0..MaxCities - 1] of longint;

function Number(const what: string; least, most: int64): longint;
var
  value: int64;
begin
  value := least - 1;
  {$I-}
  if not SeekEof then Read(value);
  if (IOResult <> 0) or (value < least) or (value > most) then begin
    WriteLn(StdErr, 'bad input: expected ', what, ', from ', least, ' to ', most);
    Halt(1);
  end;
  Number := value;
end;

begin
  cities := Number('N', 1, MaxCities);
  for city := 0 to cities - 1 do
    fans[city] := Number('a city''s fans', 1, @MAX_FANS@);
  for road := 0 to cities - 2 do begin
    sources[road] := Number('a road''s first city', 0, cities - 1);
    destinations[road] := Number('a road''s second city', 0, cities - 1);
  end;
  WriteLn(LocateCentre(cities, fans, sources, destinations));
end.
