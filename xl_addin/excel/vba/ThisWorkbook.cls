Option Explicit

Private WithEvents host As Application

Private Sub Workbook_Open()
    Dim book As Workbook
    Set host = Application
    For Each book In Application.Workbooks
        FofriskNotice book
    Next book
    FofriskDescribe
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    FofriskNotice Wb
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    FofriskSchedule
    FofriskDescribe
End Sub
