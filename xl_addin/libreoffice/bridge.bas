' fofrisk's worksheet functions. "fofrisk install --libreoffice" rewrites this module: keep your own macros elsewhere.
Option Explicit

Global FofriskScript As Object

' A workbook of ours does not ask to be recalculated, lest a reader without the functions lose its figures.
Sub FofriskOpened(Optional opened)
    Dim book, changed As Boolean
    On Error GoTo NotOurs
    book = opened.Source
    If Not book.NamedRanges.hasByName("fofrisk_format") Then Exit Sub
    changed = book.isModified()
    book.calculateAll()
    book.setModified(changed)
NotOurs:
End Sub

Function FofriskGiven(Optional argument)
    ' Unassigned, a function gives 0 or empty text, by the type of its previous result.
    If IsMissing(argument) Then FofriskGiven = Empty Else FofriskGiven = argument
End Function

Function FofriskCall(functionName As String, arguments)
    Dim factory, result, row, r As Long, c As Long
    On Error GoTo Unreachable
    If IsNull(FofriskScript) Then
        factory = GetDefaultContext().getValueByName("/singletons/com.sun.star.script.provider.theMasterScriptProviderFactory")
        FofriskScript = factory.createScriptProvider("").getScript("vnd.sun.star.script:fofrisk_bridge.py$call?language=Python&location=user")
    End If
    result = FofriskScript.invoke(Array(functionName, arguments), Array(), Array())
    If Not IsArray(result) Then
        FofriskCall = result
        Exit Function
    End If

    ' Python's rows arrive as an array of arrays, and Calc wants one array of two dimensions.
    Dim cells(UBound(result), UBound(result(0)))
    For r = 0 To UBound(result)
        row = result(r)
        For c = 0 To UBound(row)
            cells(r, c) = row(c)
        Next c
    Next r
    FofriskCall = cells
    Exit Function

Unreachable:
    ' Left unhandled, the error would open a dialog for every formula.
    FofriskCall = "LibreOffice's Python scripting did not start. Install it, and start LibreOffice outside any activated Python environment."
End Function
