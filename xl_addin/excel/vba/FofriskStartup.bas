' What happens by itself: help for the function wizard, and rebinding the formulas of a workbook that opens.
Option Explicit
Option Private Module

Private Const FIRST_HELP_ROW As Long = 6

Private waiting As New Collection
Private described As Boolean

' The work is put off until Excel is idle: a workbook that is leaving Protected View cannot be edited yet.
Public Sub FofriskNotice(ByVal book As Workbook)
    If book.IsAddin Then Exit Sub
    waiting.Add book
    FofriskSchedule
End Sub

' OnTime itself can fail while a workbook leaves Protected View, so this is tried again at each activation.
Public Sub FofriskSchedule()
    If waiting.Count = 0 Then Exit Sub
    On Error Resume Next
    Application.OnTime Now, "'" & Replace(ThisWorkbook.Name, "'", "''") & "'!FofriskCatchUp"
End Sub

Public Sub FofriskCatchUp()
    Dim book As Workbook
    Do While waiting.Count > 0
        Set book = waiting(1)
        waiting.Remove 1
        If NeedsRebinding(book) Then FofriskRun "rebind", book
    Loop
End Sub

' Decided here, so that other workbooks never start Python.
Private Function NeedsRebinding(ByVal book As Workbook) As Boolean
    Dim links As Variant, link As Variant, bound As Boolean
    On Error GoTo ClosedOrNotOurs
    links = book.LinkSources(xlExcelLinks)
    If IsArray(links) Then
        For Each link In links
            If LCase$(link) = LCase$(ThisWorkbook.FullName) Then
                bound = True
            ElseIf LCase$("\" & link) Like "*[\/]fofrisk.xlam" Then
                NeedsRebinding = True
                Exit Function
            End If
        Next link
    End If
    If Not bound Then NeedsRebinding = book.Names("fofrisk_format").Name <> ""
ClosedOrNotOurs:
End Function

' MacroOptions fails while no workbook is visible, so this is tried at each activation until it works.
Public Sub FofriskDescribe()
    Dim row As Range
    If described Or ActiveWorkbook Is Nothing Then Exit Sub
    On Error GoTo Later
    Set row = ThisWorkbook.Worksheets(1).Cells(FIRST_HELP_ROW, 1)
    Do While row.Value <> ""
        DescribeFunction row
        Set row = row.Offset(1, 0)
    Loop
    described = True
Later:
    ThisWorkbook.Saved = True
End Sub

' A row holds the name, the summary, the count of arguments and the help for each.
Private Sub DescribeFunction(ByVal row As Range)
    Dim macroName As String, count As Long, helps() As String, i As Long
    macroName = "'" & Replace(ThisWorkbook.Name, "'", "''") & "'!" & row.Value
    count = CLng(row.Offset(0, 2).Value)
    If count = 0 Then
        Application.MacroOptions Macro:=macroName, Description:=row.Offset(0, 1).Value, Category:="fofrisk"
        Exit Sub
    End If
    ReDim helps(1 To count)
    For i = 1 To count
        helps(i) = row.Offset(0, 2 + i).Value
    Next i
    Application.MacroOptions Macro:=macroName, Description:=row.Offset(0, 1).Value, Category:="fofrisk", _
        ArgumentDescriptions:=helps
End Sub
