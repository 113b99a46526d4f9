REM Cannibal's worksheet functions. The extension rewrites this module each time LibreOffice starts.
Option Explicit

Private Function CannibalAsk(functionName As String, given As Variant) As Variant
    Dim request As New com.sun.star.beans.NamedValue
    Dim answer As Variant, row As Variant, r As Long, c As Long
    On Error GoTo failed
    REM Else Basic lets keys through in mid-calculation, and a cell that is typed then crashes Calc.
    EnableReschedule False
    request.Name = functionName
    request.Value = given
    answer = CreateUnoService("org.cannibal.Call").execute(Array(request))
    If Not IsArray(answer) Then
        CannibalAsk = answer
        Exit Function
    End If
    Dim grid(0 To UBound(answer), 0 To UBound(answer(0))) As Variant
    For r = 0 To UBound(answer)
        row = answer(r)
        For c = 0 To UBound(row)
            grid(r, c) = row(c)
        Next c
    Next r
    CannibalAsk = grid
    Exit Function
failed:
    CannibalAsk = "Cannibal is not installed. Run: cannibal doctor"
End Function
@functions
