{ Loaded before a solution, so that a crash loses nothing that it printed. }
unit unbuffered;

interface

implementation

begin
  TextRec(Output).FlushFunc := TextRec(Output).InOutFunc;
end.
