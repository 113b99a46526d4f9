Attribute VB_Name = "CannibalBinding"
' Binds a workbook's formulas to this add-in. Excel saves them with a link to the sender's add-in, and other
' programs with a bare name, which Excel may not look up until the formula is entered again.
Option Explicit
Option Private Module

' Formulas are read in bulk, about this many at a time, which bounds the memory that they take.
Private Const CELLS_AT_ONCE As Long = 65536
' The most characters that Range.FormulaArray takes.
Private Const LONGEST_ARRAY_FORMULA As Long = 255
' What Excel may put before the name of a function that it did not know.
Private Const UNKNOWN_PREFIX As String = "_XLUDF."

' Our functions, each between spaces, less those that the workbook in hand defines for itself.
Private ourNames As String

' A workbook that calls none of our functions is only read.
Public Sub AdoptWorkbook(ByVal book As Workbook)
    Dim links As Collection, definitions As Collection, blocks As Collection, page As Worksheet
    On Error Resume Next
    If book.IsAddin Then Exit Sub
    Set links = New Collection
    Set definitions = New Collection
    Set blocks = New Collection
    ourNames = @names
    FindLinks book, links
    FindDefinitions book, definitions
    For Each page In book.Worksheets
        FindBlocks page, blocks
    Next page
    If links.Count + definitions.Count + blocks.Count > 0 Then BindAll book, links, definitions, blocks
End Sub

' ---- Finding what is ours ----

Private Sub FindLinks(ByVal book As Workbook, ByVal links As Collection)
    Dim sources As Variant, link As Variant
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Sub
    For Each link In sources
        If LCase$("\" & link) Like "*[\/]@file" And LCase$(link) <> LCase$(ThisWorkbook.FullName) Then
            links.Add link
        End If
    Next link
End Sub

Private Sub FindDefinitions(ByVal book As Workbook, ByVal definitions As Collection)
    Dim defined As Object
    For Each defined In book.Names
        If DefinitionOf(defined) Like "=LAMBDA(*" Then
            ourNames = Replace(ourNames, " " & UCase$(defined.Name) & " ", " ")
        End If
    Next defined
    For Each defined In book.Names
        If Len(OurCall(DefinitionOf(defined))) > 0 Then definitions.Add defined
    Next defined
End Sub

' One name that cannot be read must not hide the others.
Private Function DefinitionOf(ByVal defined As Object) As String
    On Error Resume Next
    DefinitionOf = defined.RefersTo
End Function

Private Sub FindBlocks(ByVal page As Worksheet, ByVal blocks As Collection)
    Dim searched As Range, piece As Range, firstRow As Long, rowsAtOnce As Long, height As Long
    On Error GoTo noFormulas
    Set searched = page.UsedRange
    ' SpecialCells is refused on a protected sheet, and is an error where it finds nothing.
    If Not page.ProtectContents Then Set searched = searched.SpecialCells(xlCellTypeFormulas)
    For Each piece In searched.Areas
        rowsAtOnce = CELLS_AT_ONCE \ piece.Columns.Count
        For firstRow = 1 To piece.Rows.Count Step rowsAtOnce
            height = piece.Rows.Count - firstRow + 1
            If height > rowsAtOnce Then height = rowsAtOnce
            FindInBand piece.Cells(firstRow, 1).Resize(height, piece.Columns.Count), blocks
        Next firstRow
    Next piece
noFormulas:
End Sub

' In R1C1 a formula that was filled down is the same text in each row, and is looked into once.
Private Sub FindInBand(ByVal band As Range, ByVal blocks As Collection)
    Dim written As Variant, previous As String, isOurs As Boolean, r As Long, c As Long, lastRow As Long
    On Error GoTo hiddenFormulas
    written = band.FormulaR1C1
    If Not IsArray(written) Then
        If Len(OurCall(written)) > 0 Then AddBlock band.Cells(1, 1), blocks, lastRow
        Exit Sub
    End If
    For c = 1 To UBound(written, 2)
        r = 1
        Do While r <= UBound(written, 1)
            If written(r, c) <> previous Then
                previous = written(r, c)
                isOurs = Len(OurCall(previous)) > 0
            End If
            If isOurs Then
                AddBlock band.Cells(r, c), blocks, lastRow
                r = lastRow - band.Row + 1
            End If
            r = r + 1
        Loop
    Next c
hiddenFormulas:
End Sub

' Each cell of a fixed array shows the array's formula. Its first cell stands for them all, and the search
' goes on under its lastRow.
Private Sub AddBlock(ByVal spot As Range, ByVal blocks As Collection, ByRef lastRow As Long)
    Dim block As Range
    lastRow = spot.Row
    If spot.HasArray Then
        Set block = spot.CurrentArray
        lastRow = block.Row + block.Rows.Count - 1
        If block.Row = spot.Row And block.Column = spot.Column Then blocks.Add block
    ElseIf spot.HasFormula Then
        blocks.Add spot
    End If
End Sub

' ---- Reading a formula ----

' The first of our functions that a formula calls, or "". Few formulas get as far as the slow masking.
Private Function OurCall(ByVal written As String) As String
    If Left$(written, 1) <> "=" Then Exit Function
    written = UCase$(written)
    If Len(FirstCall(written, written)) > 0 Then OurCall = FirstCall(Masked(written), written)
End Function

' Looks up the word before each opening bracket of code, which is written or its mask.
Private Function FirstCall(ByVal code As String, ByVal written As String) As String
    Dim bracket As Long, before As Long, called As String
    bracket = InStr(code, "(")
    Do While bracket > 0
        before = bracket - 1
        Do While Mid$(code, before, 1) Like "[A-Z0-9_.]"
            before = before - 1
        Loop
        called = Replace(Mid$(code, before + 1, bracket - before - 1), UNKNOWN_PREFIX, "")
        If InStr(ourNames, " " & called & " ") > 0 Then
            If Not EndsInAnotherAddIn(Left$(written, before)) Then
                FirstCall = called
                Exit Function
            End If
        End If
        bracket = InStr(bracket + 1, code, "(")
    Loop
End Function

Private Function EndsInAnotherAddIn(ByVal lead As String) As Boolean
    If Right$(lead, 1) <> "!" Then Exit Function
    EndsInAnotherAddIn = Not (LCase$(Replace(lead, "'!", "!")) Like "*[!a-z0-9_]@file!")
End Function

' The formula with spaces in place of each "text", 'sheet' and [column]: FMC(%) in those is no call.
Private Function Masked(ByVal written As String) As String
    Dim place As Long, letter As String, closer As String
    For place = 1 To Len(written)
        letter = Mid$(written, place, 1)
        If closer = "" Then
            If letter = """" Or letter = "'" Then closer = letter
            If letter = "[" Then closer = "]"
        ElseIf letter = closer Then
            closer = ""
        ElseIf closer = "]" And letter = "'" Then
            ' In a column's name an apostrophe escapes the next character.
            Mid(written, place, 2) = "  "
        Else
            Mid(written, place, 1) = " "
        End If
    Next place
    Masked = written
End Function

' Entering such a formula would open another file or program, which is for the user to allow.
Private Function ReachesOutside(ByVal written As String) As Boolean
    ReachesOutside = InStr(Masked(written), "|") > 0 Or written Like "*'*\*'!*" Or written Like "*'*://*'!*"
End Function

Private Function WithoutPrefix(ByVal written As String) As String
    Dim place As Long
    Do While InStr(1, written, UNKNOWN_PREFIX, vbTextCompare) > 0
        place = InStr(1, Masked(written), UNKNOWN_PREFIX, vbTextCompare)
        If place = 0 Then Exit Do
        written = Left$(written, place - 1) & Mid$(written, place + Len(UNKNOWN_PREFIX))
    Loop
    WithoutPrefix = written
End Function

' ---- Binding ----

' Every formula is entered again, whatever it shows: a call in an untaken branch of IF gives no #NAME?.
' Meanwhile calculation waits, so that what depends on them is worked out once, and no macro hears of it.
Private Sub BindAll(ByVal book As Workbook, ByVal links As Collection, ByVal definitions As Collection, _
        ByVal blocks As Collection)
    Dim found As Variant, wasSaved As Boolean, hadEvents As Boolean, calculationWas As Long
    On Error Resume Next
    wasSaved = book.Saved
    hadEvents = Application.EnableEvents
    calculationWas = Application.Calculation
    ' Esc would stop the macro here, and leave Excel not calculating. Excel undoes this when the macro ends.
    Application.EnableCancelKey = xlDisabled
    Application.EnableEvents = False
    Application.Calculation = xlCalculationManual
    For Each found In links
        book.ChangeLink found, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Next found
    For Each found In definitions
        If Not ReachesOutside(found.RefersTo) Then found.RefersTo = WithoutPrefix(found.RefersTo)
    Next found
    For Each found In blocks
        If Not EnteredAgain(found) Then found.Calculate
    Next found
    Application.Calculation = calculationWas
    Application.EnableEvents = hadEvents
    book.Saved = wasSaved
End Sub

' False where that must not be done, or cannot be, as in a locked cell.
Private Function EnteredAgain(ByVal block As Range) As Boolean
    Dim anchor As Range, isText As Boolean
    On Error GoTo refused
    Set anchor = block.Cells(1, 1)
    If ReachesOutside(anchor.Formula) Then Exit Function
    ' A cell that is formatted as text would keep the formula as text.
    If anchor.NumberFormat = "@@" Then
        anchor.NumberFormat = "General"
        isText = True
    End If
    If anchor.HasArray Then EnterArray block Else EnterCell block
    EnteredAgain = True
refused:
    If isText Then anchor.NumberFormat = "@@"
End Function

' Replace has no limit on length, but leaves its words in the user's Find dialog.
Private Sub EnterArray(ByVal block As Range)
    Dim written As String
    written = WithoutPrefix(block.FormulaArray)
    If Len(written) <= LONGEST_ARRAY_FORMULA And Len(block.Cells(1, 1).FormulaR1C1) <= LONGEST_ARRAY_FORMULA Then
        block.FormulaArray = written
    Else
        block.Replace What:=OurCall(written) & "(", Replacement:=OurCall(written) & "(", LookAt:=xlPart
    End If
End Sub

' Formula would keep a table from spilling. The cell is an Object, since Excel 2019 has no Formula2.
Private Sub EnterCell(ByVal spot As Object)
    If CanSpill(spot) Then
        spot.Formula2 = WithoutPrefix(spot.Formula2)
    Else
        spot.Formula = WithoutPrefix(spot.Formula)
    End If
End Sub

Private Function CanSpill(ByVal spot As Object) As Boolean
    On Error Resume Next
    CanSpill = Len(spot.Formula2) > 0
End Function
