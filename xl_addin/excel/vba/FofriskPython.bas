' Getting hold of the Python process: starting it, starting it again, and not waiting for it again and again.
Option Explicit
Option Private Module

' The DLL waits up to two minutes for a start, and a workbook makes hundreds of calls.
Private Const SECONDS_TO_REMEMBER As Long = 30

Private isRunning As Boolean
Private failure As String
Private failedAt As Date
Private starts As Long

' The DLL keeps one process for each distinct command, even a dead one. So the command ends with this number.
Public Function FofriskStarts() As Long
    FofriskStarts = starts
End Function

Public Function FofriskServer() As Object
    Dim wasRunning As Boolean
    If failure <> "" And Abs(DateDiff("s", failedAt, Now)) < SECONDS_TO_REMEMBER Then Err.Raise 1000, , failure
    wasRunning = isRunning
    Set FofriskServer = Activated()
    If wasRunning And Not isRunning Then Set FofriskServer = Activated()
    If Not isRunning Then Err.Raise 1000, , failure
End Function

' Whoever presses a button wants another try now.
Public Sub FofriskForgetFailure()
    failure = ""
End Sub

Private Function Activated() As Object
    On Error GoTo Failed
    Set Activated = XLPy
    isRunning = True
    failure = ""
    Exit Function

Failed:
    isRunning = False
    failure = Err.Description
    If failure = "" Then failure = "It gave no reason."
    failedAt = Now
    starts = starts + 1
End Function

' A traceback ends with its cause, and the DLL's own message starts with it.
Public Function FofriskCause(ByVal message As String) As String
    Dim lines As Variant, i As Long
    lines = Split(Replace(message, vbCr, ""), vbLf)
    For i = LBound(lines) To UBound(lines)
        If Trim$(lines(i)) <> "" Then
            If FofriskCause = "" Or InStr(message, "Traceback") > 0 Then FofriskCause = Trim$(lines(i))
        End If
    Next i
End Function
