' What only Windows can tell.
Option Explicit
Option Private Module

Private Declare PtrSafe Function GetActiveWindow Lib "user32" () As LongPtr
Private Declare PtrSafe Function GetClassNameA Lib "user32" (ByVal handle As LongPtr, ByVal buffer As String, ByVal size As Long) As Long

' The class of the window of this Excel that has the keyboard.
Public Function FofriskActiveWindowClass() As String
    Dim buffer As String, length As Long
    buffer = Space$(64)
    length = GetClassNameA(GetActiveWindow(), buffer, Len(buffer))
    FofriskActiveWindowClass = Left$(buffer, length)
End Function
