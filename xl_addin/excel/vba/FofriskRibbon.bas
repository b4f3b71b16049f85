' Between the ribbon and Python. The other end is xl_addin/excel/ribbon.py.
Option Explicit
Option Private Module

' Every button calls this. Its tag names the macro.
Public Sub FofriskPress(control As IRibbonControl)
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    FofriskForgetFailure
    FofriskRun control.Tag, ActiveWorkbook
End Sub

Public Sub FofriskRun(ByVal macroName As String, ByVal book As Workbook)
    Dim message As String, server As Object
    On Error GoTo Unreachable
    Set server = FofriskServer()
    message = server.Str(server.Call(server.Module("xl_addin.excel.ribbon"), "press", _
        server.Tuple(macroName, book, ThisWorkbook.FullName)))
    If message <> "" Then MsgBox message, vbInformation, "fofrisk"
    Exit Sub

Unreachable:
    MsgBox "fofrisk cannot reach Python. " & FofriskCause(Err.Description) & vbLf & vbLf & _
        "A first start can be slow, so try once more. If that fails, run: fofrisk doctor", vbExclamation, "fofrisk"
End Sub

' For Python to call: this box takes a question four times as long as Application.InputBox does.
Public Function FofriskAsk(ByVal question As String) As String
    FofriskAsk = InputBox(question, "fofrisk")
End Function

' For Python to call. From outside, Excel may read the codes in the local language; from VBA it never does.
Public Sub FofriskFormat(ByVal area As Range, ByVal codes As String)
    area.NumberFormat = codes
End Sub

' For Python to call. Cancel gives False instead of a range, and so Nothing here.
Public Function FofriskPick(ByVal question As String) As Range
    On Error Resume Next
    Set FofriskPick = Application.InputBox(question, "fofrisk", Type:=8)
End Function
