Attribute VB_Name = "CannibalFunctions"
' Generated from Cannibal's declarations. Run "cannibal install" to rebuild it.
Option Explicit

' After a failed start, calls fail at once for this long. Otherwise each formula would try in its turn.
Private Const RETRY_SECONDS As Long = 60
Private Const START_FAILED As Long = 1000
' An error that no cell can hold. It stands for an argument that Excel has still to calculate.
Private Const NOT_CALCULATED As Long = 1001
Private Const DAYS_1900_TO_1904 As Long = @days_to_1904

Private failedAt As Date
Private whyItFailed As String

' No workbook is handed over, so xlwings never looks in one for code.
' Where Excel is going to call again, the answer is #N/A at once. Should one ever stand, it is no figure.
Private Function AskPython(ByVal functionName As String, ByVal isSlow As Boolean, ByVal given As Variant) As Variant
    Dim began As Date
    began = Now
    On Error GoTo failed
    AskPython = CVErr(xlErrNA)
    If AwaitsCalculation(given) Then Exit Function
    If isSlow Then
        If IsBeingTypedInWizard() Then Exit Function
    End If
    AskPython = WithErrors(RunningPython().CallUDF("udfs", functionName, given))
    Exit Function
failed:
    If functionName <> "EXPLAIN" Then
        AskPython = CVErr(xlErrValue)
    ElseIf Err.Number <> START_FAILED And DateDiff("s", began, Now) >= @seconds Then
        AskPython = "Cannibal's Python gave no answer within its time limit. Use a shorter list, or the cannibal command."
    Else
        AskPython = Left$("Cannibal's Python failed. Run: cannibal doctor. " & Err.Description, 255)
    End If
End Function

Private Function AwaitsCalculation(given As Variant) As Boolean
    Dim place As Long
    For place = LBound(given) To UBound(given)
        If VarType(given(place)) = vbError Then
            If CStr(given(place)) = CStr(CVErr(NOT_CALCULATED)) Then AwaitsCalculation = True
        End If
    Next place
End Function

' The Function Wizard calls on each keystroke, and greys the old Standard toolbar. So does opening a workbook,
' which is why the call must also come from the cell that is selected.
Private Function IsBeingTypedInWizard() As Boolean
    On Error GoTo calledFromNoCell
    If Application.CommandBars("Standard").Controls(1).Enabled Then Exit Function
    IsBeingTypedInWizard = Not Application.Intersect(Application.Caller, Application.ActiveCell) Is Nothing
calledFromNoCell:
End Function

' xlwings' server, which its DLL starts unless it is running. Abs allows for a clock that is put back.
Private Function RunningPython() As Object
    If Len(whyItFailed) > 0 Then
        If Abs(DateDiff("s", failedAt, Now)) < RETRY_SECONDS Then Err.Raise START_FAILED, , whyItFailed
    End If
    On Error GoTo failed
    Set RunningPython = XLPy()
    whyItFailed = ""
    Exit Function
failed:
    whyItFailed = "It did not start: " & Err.Description
    failedAt = Now
    Err.Raise START_FAILED, , whyItFailed
End Function

' Value2 keeps every digit of a currency cell. A whole column or row is cut to the used range.
Private Function CellsOf(Optional given As Variant) As Variant
    Dim block As Range, used As Range, held As Variant
    If IsMissing(given) Then Exit Function
    If Not IsObject(given) Then
        CellsOf = given
        Exit Function
    End If
    Set block = given
    If block.Areas.Count > 1 Then
        CellsOf = CVErr(xlErrValue)
        Exit Function
    End If
    Set used = block.Worksheet.UsedRange
    If block.Rows.Count = block.Worksheet.Rows.Count Then
        Set block = block.Resize(used.Row + used.Rows.Count - 1)
    End If
    If block.Columns.Count = block.Worksheet.Columns.Count Then
        Set block = block.Resize(, used.Column + used.Columns.Count - 1)
    End If
    held = block.Value2
    If HasUncalculated(block, held) Then
        CellsOf = CVErr(NOT_CALCULATED)
    ElseIf block.Worksheet.Parent.Date1904 Then
        CellsOf = WithDatesFrom1900(held, block.Value)
    Else
        CellsOf = held
    End If
End Function

' Excel may call before it has calculated an argument's formula. That cell is then empty, as no calculated one is.
Private Function HasUncalculated(ByVal block As Range, held As Variant) As Boolean
    Dim allFormulas As Variant, written As Variant, r As Long, c As Long
    On Error GoTo hiddenFormulas
    allFormulas = block.HasFormula
    ' It is Null where only some cells have one. A pasted list has none, and is not gone through.
    If Not IsNull(allFormulas) Then
        If Not allFormulas Then Exit Function
    End If
    If Not IsArray(held) Then
        HasUncalculated = IsEmpty(held)
        Exit Function
    End If
    For c = 1 To UBound(held, 2)
        For r = 1 To UBound(held, 1)
            If IsEmpty(held(r, c)) Then
                If IsEmpty(written) Then written = block.Formula
                HasUncalculated = Len(written(r, c)) > 0
                If HasUncalculated Then Exit Function
            End If
        Next r
    Next c
hiddenFormulas:
End Function

' Python counts days from 1900. Only a cell's Value, in shown, tells a date from a number or a time of day.
Private Function WithDatesFrom1900(ByVal held As Variant, ByVal shown As Variant) As Variant
    Dim r As Long, c As Long
    If IsArray(held) Then
        For c = 1 To UBound(held, 2)
            For r = 1 To UBound(held, 1)
                held(r, c) = WithDatesFrom1900(held(r, c), shown(r, c))
            Next r
        Next c
    ElseIf VarType(shown) = vbDate Then
        If held >= 1 Then held = held + DAYS_1900_TO_1904
    End If
    WithDatesFrom1900 = held
End Function

' xlwings hands back one value, one row as a flat array, or a grid.
Private Function WithErrors(ByVal answer As Variant) As Variant
    Dim r As Long, c As Long
    If Not IsArray(answer) Then
        WithErrors = TrueError(answer)
        Exit Function
    End If
    For r = LBound(answer, 1) To UBound(answer, 1)
        If IsGrid(answer) Then
            For c = LBound(answer, 2) To UBound(answer, 2)
                answer(r, c) = TrueError(answer(r, c))
            Next c
        Else
            answer(r) = TrueError(answer(r))
        End If
    Next r
    WithErrors = answer
End Function

Private Function IsGrid(answer As Variant) As Boolean
    On Error Resume Next
    IsGrid = UBound(answer, 2) >= LBound(answer, 2)
End Function

Private Function TrueError(ByVal item As Variant) As Variant
    TrueError = item
    If VarType(item) <> vbString Then Exit Function
    Select Case item
@errors
    End Select
End Function
@functions
