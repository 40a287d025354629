{ Usage: grader INPUT ANSWER, as for grader.c. Names are qualified, as the unit may reuse them. }
program grader;

uses traffic;

const
  MaxCities = {$I max_cities.inc};

var
  cities, city: System.longint;
  fans, sources, destinations: array[0..MaxCities + 15] of System.longint;
  data: file;
  answer: System.text;

begin
  System.FileMode := 0;
  System.Assign(data, System.ParamStr(1));
  System.Reset(data, 4);
  System.BlockRead(data, cities, 1);
  System.BlockRead(data, fans, cities);
  System.BlockRead(data, sources, cities - 1);
  System.BlockRead(data, destinations, cities - 1);
  System.Close(data);
{$IFDEF GRADER_EXACT_ARRAYS}
  city := LocateCentre(cities, System.Slice(fans, cities), System.Slice(sources, cities - 1),
    System.Slice(destinations, cities - 1));
{$ELSE}
  city := LocateCentre(cities, fans, sources, destinations);
{$ENDIF}
  System.Assign(answer, System.ParamStr(2));
  System.Rewrite(answer);
  System.WriteLn(answer, city);
  System.Close(answer);
end.
