; The installer. "python -m installer" defines VERSION, PAYLOAD, OUTPUT and KILOBYTES.
;
; Each install goes into a new folder, python-1 or python-2, and the one before is removed only once the new one
; has answered a formula and the add-in points to it. So a failed upgrade leaves the old install working.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
!ifdef QUICK
  SetCompress off
!else
  SetCompressor /SOLID lzma
!endif

!include LogicLib.nsh
!include MUI2.nsh

!define APPS "Software\Microsoft\Windows\CurrentVersion\Uninstall\fofrisk"
!define MENU "$SMPROGRAMS\fofrisk"
; As in xl_addin/excel/setup.py.
!define NEEDS_ATTENTION 3

Name "fofrisk ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\fofrisk"
InstallDirRegKey HKCU "${APPS}" "InstallLocation"
BrandingText " "
AllowSkipFiles off

Var New
Var Before

!define MUI_DIRECTORYPAGE_TEXT_TOP "fofrisk is installed for you alone, with a Python of its own. Close Excel before you go on."
!define MUI_FINISHPAGE_TEXT "Start Excel, and press Self-test on the fofrisk tab."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Only what we put there is removed, since the user may have chosen a folder that holds other things.
!macro RemovePython folder
  ${If} ${FileExists} "${folder}\fofrisk.txt"
    RMDir /r "${folder}"
    ; A file in use stays, and the next install must still know the folder for ours.
    ${If} ${FileExists} "${folder}\*.*"
      FileOpen $9 "${folder}\fofrisk.txt" w
      FileClose $9
    ${EndIf}
  ${EndIf}
!macroend

Function .onInit
  ReadRegStr $Before HKCU "${APPS}" "PythonFolder"
FunctionEnd

Function .onInstFailed
  SetOutPath "$TEMP"
  ${If} $New != ""
    !insertmacro RemovePython "$New"
  ${EndIf}
  RMDir "$INSTDIR"
FunctionEnd

Section
  StrCpy $0 0
  ${Do}
    IntOp $0 $0 + 1
    StrCpy $1 "$INSTDIR\python-$0"
  ${LoopWhile} ${FileExists} "$1\*.*"
  StrCpy $New $1
  SetOutPath "$New"
  FileOpen $1 "$New\fofrisk.txt" w
  FileWrite $1 "This folder belongs to fofrisk ${VERSION}, and is removed with it.$\r$\n"
  FileClose $1
  SetDetailsPrint textonly
  File /r "${PAYLOAD}/*"
  SetDetailsPrint both

  DetailPrint "Trying a formula, and adding fofrisk to Excel. This can take a few minutes..."
  nsExec::ExecToStack '"$New\python.exe" -m xl_addin.excel.setup'
  Pop $1
  Pop $2
  ${If} $1 != 0
  ${AndIf} $1 != ${NEEDS_ATTENTION}
    FileOpen $3 "$TEMP\fofrisk-setup.txt" w
    FileWriteUTF16LE /BOM $3 "$2"
    FileClose $3
    MessageBox MB_ICONSTOP "fofrisk was not installed, and any earlier version is as it was.$\n$\n$2" /SD IDOK
    SetErrorLevel 1
    Abort "Not installed."
  ${EndIf}
  StrCpy $4 $New
  StrCpy $New ""

  SetOutPath "$INSTDIR"
  FileOpen $3 "$INSTDIR\fofrisk.cmd" w
  FileWrite $3 '@"%~dp0python-$0\python.exe" -m xl_addin %*$\r$\n'
  FileClose $3
  FileOpen $3 "$INSTDIR\fofrisk-prompt.cmd" w
  FileWrite $3 '@set "PATH=%~dp0;%PATH%"$\r$\n@cd /d "%USERPROFILE%"$\r$\n@cmd /k fofrisk %*$\r$\n'
  FileClose $3
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateDirectory "${MENU}"
  CreateShortcut "${MENU}\fofrisk doctor.lnk" "$INSTDIR\fofrisk-prompt.cmd" "doctor"
  CreateShortcut "${MENU}\fofrisk commands.lnk" "$INSTDIR\fofrisk-prompt.cmd" "--help"

  ReadRegStr $5 HKCU "${APPS}" "InstallLocation"
  WriteRegStr HKCU "${APPS}" "DisplayName" "fofrisk"
  WriteRegStr HKCU "${APPS}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${APPS}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${APPS}" "PythonFolder" "$4"
  WriteRegStr HKCU "${APPS}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${APPS}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${APPS}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${APPS}" "NoModify" 1
  WriteRegDWORD HKCU "${APPS}" "NoRepair" 1

  ${If} $Before != ""
  ${AndIf} $Before != $4
    !insertmacro RemovePython "$Before"
  ${EndIf}
  ${If} $5 != ""
  ${AndIf} $5 != $INSTDIR
    Delete "$5\fofrisk.cmd"
    Delete "$5\fofrisk-prompt.cmd"
    Delete "$5\uninstall.exe"
    RMDir "$5"
  ${EndIf}
  ${If} $1 = ${NEEDS_ATTENTION}
    MessageBox MB_ICONEXCLAMATION "fofrisk is installed, but Excel may not be able to use it yet.$\n$\n$2" /SD IDOK
  ${EndIf}
  SetErrorLevel $1
SectionEnd

Section "Uninstall"
  ; Not through Python, which may be what is broken.
  ReadEnvStr $0 APPDATA
  StrCpy $0 "$0\Microsoft\Excel\XLSTART\fofrisk.xlam"
  Delete "$0"
  ${If} ${FileExists} "$0"
    MessageBox MB_ICONSTOP "Excel holds the add-in. Close every Excel window, and try again." /SD IDOK
    SetErrorLevel 1
    Abort "Not removed."
  ${EndIf}
  FindFirst $1 $2 "$INSTDIR\python-*"
  ${DoWhile} $2 != ""
    !insertmacro RemovePython "$INSTDIR\$2"
    FindNext $1 $2
  ${Loop}
  FindClose $1
  Delete "${MENU}\fofrisk doctor.lnk"
  Delete "${MENU}\fofrisk commands.lnk"
  RMDir "${MENU}"
  Delete "$INSTDIR\fofrisk.cmd"
  Delete "$INSTDIR\fofrisk-prompt.cmd"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${APPS}"
SectionEnd
