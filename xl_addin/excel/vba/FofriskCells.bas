' Between a formula and Python. The other end is xl_addin/excel/cells.py.
Option Explicit
Option Private Module

Private Const MAX_CELLS As Long = 2000000
' Sent as error values in place of a range that must not be read.
Private Const SEVERAL_AREAS As Long = 3001
Private Const TOO_MANY_CELLS As Long = 3002
Private Const DATES_FROM_1904 As Long = 3003

' An argument as plain values. Value2 neither rounds currency cells nor gives dates a time zone.
Public Function FofriskValue(Optional ByVal argument As Variant) As Variant
    If IsMissing(argument) Then
        FofriskValue = Empty
    ElseIf Not IsObject(argument) Then
        FofriskValue = argument
    ElseIf argument.Areas.Count > 1 Then
        FofriskValue = CVErr(SEVERAL_AREAS)
    ElseIf UsedPart(argument).CountLarge > MAX_CELLS Then
        FofriskValue = CVErr(TOO_MANY_CELLS)
    ElseIf argument.Worksheet.Parent.Date1904 Then
        FofriskValue = CVErr(DATES_FROM_1904)
    Else
        FofriskValue = UsedPart(argument).Value2
    End If
End Function

' Whole columns end with the sheet's last used row, and whole rows with its last used column.
Private Function UsedPart(ByVal area As Range) As Range
    Dim used As Range, height As Long, across As Long
    Set UsedPart = area
    height = area.Rows.Count
    across = area.Columns.Count
    If height < area.Worksheet.Rows.Count And across < area.Worksheet.Columns.Count Then Exit Function
    Set used = area.Worksheet.UsedRange
    If height = area.Worksheet.Rows.Count Then height = used.Row + used.Rows.Count - 1
    If across = area.Worksheet.Columns.Count Then across = used.Column + used.Columns.Count - 1
    Set UsedPart = area.Resize(height, across)
End Function

' The rows, columns and formula of the array range that is calling, if there is one.
Public Function FofriskPlace() As Variant
    Dim area As Range
    On Error GoTo FormulaIsHidden
    If TypeName(Application.Caller) <> "Range" Then Exit Function
    Set area = Application.Caller
    If area.CountLarge > 1 And area.Cells(1, 1).HasArray Then
        FofriskPlace = Array(area.Rows.Count, area.Columns.Count, area.Cells(1, 1).Formula)
    End If
FormulaIsHidden:
End Function

Public Function FofriskCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim result As Variant, cause As String
    If IsInTheWizard() Then
        FofriskCall = "Press OK to calculate."
        Exit Function
    End If
    ' A function changes nothing, so one that is cut off may simply be called again.
    cause = Attempt(functionName, arguments, result)
    If cause <> "" Then cause = Attempt(functionName, arguments, result)
    If cause = "" Then
        FofriskCall = WithErrors(result)
    ElseIf functionName = "RISK_VERSION" Or functionName = "RISK_ERRORS" Or functionName = "RISK_REASON" Then
        FofriskCall = "fofrisk cannot reach Python. " & Left$(cause, 150) & _
            " Press Ctrl+Alt+F9 in a minute. If that fails, run: fofrisk doctor"
    Else
        FofriskCall = CVErr(xlErrValue)
    End If
End Function

' Gives what went wrong, if anything.
Private Function Attempt(ByVal functionName As String, ByRef arguments As Variant, ByRef result As Variant) As String
    Dim server As Object
    On Error GoTo Failed
    Set server = FofriskServer()
    ' No workbook is passed: xlwings would search it for embedded code.
    result = server.CallUDF("xl_addin.excel.functions", functionName, arguments)
    Exit Function

Failed:
    Attempt = FofriskCause(Err.Description)
    If Attempt = "" Then Attempt = "It gave no reason."
End Function

' The wizard calls a function at each keystroke. Commands are disabled then, but also while a workbook opens:
' so one of Excel's own dialogs must have the keyboard as well, and the call be from the active cell.
Private Function IsInTheWizard() As Boolean
    On Error GoTo ItIsNot
    If Left$(FofriskActiveWindowClass(), 11) <> "bosa_sdm_XL" Then Exit Function
    If Application.CommandBars("Standard").Controls(1).Enabled Then Exit Function
    IsInTheWizard = Not (Application.Intersect(Application.Caller, Application.ActiveCell) Is Nothing)
ItIsNot:
End Function

' Python sends every number as a Double, so a Long is the number of an error value.
Private Function WithErrors(ByVal result As Variant) As Variant
    Dim r As Long, c As Long
    If Not IsArray(result) Then
        If VarType(result) = vbLong Then result = CVErr(result)
    ElseIf IsOneRow(result) Then
        For c = LBound(result) To UBound(result)
            If VarType(result(c)) = vbLong Then result(c) = CVErr(result(c))
        Next c
    Else
        For r = LBound(result, 1) To UBound(result, 1)
            For c = LBound(result, 2) To UBound(result, 2)
                If VarType(result(r, c)) = vbLong Then result(r, c) = CVErr(result(r, c))
            Next c
        Next r
    End If
    WithErrors = result
End Function

' xlwings sends a single row as an array of one dimension.
Private Function IsOneRow(ByRef values As Variant) As Boolean
    IsOneRow = True
    On Error Resume Next
    IsOneRow = UBound(values, 2) < LBound(values, 2)
End Function
