
' What follows replaces xlwings' own settings and command. They read the active workbook and its folder,
' so a workbook could choose the interpreter, and each workbook got a Python process of its own.

Function GetConfig(ByVal key As String, Optional ByVal fallback As String = "") As String
    GetConfig = fallback
    If key = "INTERPRETER_WIN" Then GetConfig = ThisWorkbook.Worksheets(1).Range("B1").Value
End Function

' The DLL fills in the class ID.
Function XLPyCommand() As String
    XLPyCommand = """" & GetConfig("INTERPRETER_WIN") & """ {arguments} $(CLSID) " & FofriskStarts()
End Function
