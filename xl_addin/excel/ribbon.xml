<?xml version="1.0" encoding="UTF-8"?>
<!-- A tag is the name of a macro in ribbon.py, then the macro's arguments. -->
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="fofrisk" label="fofrisk">
        <group id="workbooks" label="Workbooks">
          <menu id="newWorkbook" label="New workbook" size="large" imageMso="FileNew"
                supertip="Build a workbook of live formulas from a template.">
            <menu id="fund_of_funds" label="Fund of funds">
              <button id="fund_of_funds_selection" tag="new_workbook fund-of-funds selection" label="From the selection" onAction="FofriskPress"/>
              <button id="fund_of_funds_file" tag="new_workbook fund-of-funds file" label="From a file..." onAction="FofriskPress"/>
              <button id="fund_of_funds_sample" tag="new_workbook fund-of-funds sample" label="On sample data" onAction="FofriskPress"/>
            </menu>
            <menu id="manager" label="Manager review">
              <button id="manager_selection" tag="new_workbook manager selection" label="From the selection" onAction="FofriskPress"/>
              <button id="manager_file" tag="new_workbook manager file" label="From a file..." onAction="FofriskPress"/>
              <button id="manager_sample" tag="new_workbook manager sample" label="On sample data" onAction="FofriskPress"/>
            </menu>
            <menu id="var_backtest" label="VaR backtest">
              <button id="var_backtest_selection" tag="new_workbook var-backtest selection" label="From the selection" onAction="FofriskPress"/>
              <button id="var_backtest_file" tag="new_workbook var-backtest file" label="From a file..." onAction="FofriskPress"/>
              <button id="var_backtest_sample" tag="new_workbook var-backtest sample" label="On sample data" onAction="FofriskPress"/>
            </menu>
            <menu id="data_repair" label="Data repair">
              <button id="data_repair_selection" tag="new_workbook data-repair selection" label="From the selection" onAction="FofriskPress"/>
              <button id="data_repair_file" tag="new_workbook data-repair file" label="From a file..." onAction="FofriskPress"/>
              <button id="data_repair_sample" tag="new_workbook data-repair sample" label="On sample data" onAction="FofriskPress"/>
            </menu>
            <menu id="fees" label="Fees">
              <button id="fees_selection" tag="new_workbook fees selection" label="From the selection" onAction="FofriskPress"/>
              <button id="fees_file" tag="new_workbook fees file" label="From a file..." onAction="FofriskPress"/>
              <button id="fees_sample" tag="new_workbook fees sample" label="On sample data" onAction="FofriskPress"/>
            </menu>
          </menu>
          <button id="update" tag="update" label="Update" onAction="FofriskPress"
                  size="large" imageMso="RefreshAll"
                  supertip="Merge new returns, factors and holdings into this workbook, as a new file, and list what changed."/>
          <menu id="pack" label="Committee pack" size="large" imageMso="FileSaveAsPdfOrXps"
                supertip="Typeset this workbook's pages as a PDF, beside it.">
            <button id="packPlain" tag="committee_pack plain" label="The pack" onAction="FofriskPress"/>
            <button id="packFactSheets" tag="committee_pack fact-sheets" label="With a fact sheet for every fund" onAction="FofriskPress"/>
            <button id="packOptions" tag="committee_pack options" label="With a title, logo, sections..." onAction="FofriskPress"/>
          </menu>
          <button id="rebuild" tag="rebuild" label="Rebuild" onAction="FofriskPress"
                  size="large" imageMso="Refresh"
                  supertip="After you add funds or dates: build this workbook again as a new file, with your inputs."/>
          <button id="valuesOnly" tag="values_only_copy" label="Values-only copy" onAction="FofriskPress"
                  size="large" imageMso="PasteValues"
                  supertip="Save a copy without formulas, whose figures no recalculation can change."/>
        </group>
        <group id="data" label="Data">
          <button id="importReturns" tag="import_returns" label="Import returns" onAction="FofriskPress"
                  size="large" imageMso="ImportTextFile"
                  supertip="Read a file of returns or prices into a new sheet of decimal returns."/>
          <button id="checkData" tag="check_data" label="Check data" onAction="FofriskPress"
                  size="large" imageMso="DataValidation"
                  supertip="List the selection's missing, impossible, stale and spiking values on a new sheet."/>
          <button id="backfill" tag="backfill_selection" label="Backfill selection" onAction="FofriskPress"
                  size="large" imageMso="FillDown"
                  supertip="Copy the selection to a new sheet with its gaps filled and marked."/>
        </group>
        <group id="analysis" label="Analysis">
          <menu id="insertAnalysis" label="Insert analysis" size="large" imageMso="ChartInsert"
                supertip="Put a formula on the selection, and its chart, on a new sheet.">
            <button id="growth" tag="insert_analysis growth" label="Growth and drawdown" onAction="FofriskPress"/>
            <button id="calendar" tag="insert_analysis calendar" label="Calendar returns" onAction="FofriskPress"/>
            <button id="tail_risk" tag="insert_analysis tail-risk" label="VaR and ES by method" onAction="FofriskPress"/>
            <button id="backtest" tag="insert_analysis backtest" label="VaR backtest" onAction="FofriskPress"/>
            <button id="qq" tag="insert_analysis qq" label="g-and-h QQ plot" onAction="FofriskPress"/>
            <button id="regimes" tag="insert_analysis regimes" label="Regimes" onAction="FofriskPress"/>
            <button id="style" tag="insert_analysis style" label="Style weights" onAction="FofriskPress"/>
          </menu>
        </group>
        <group id="support" label="Support">
          <button id="explainError" tag="explain_error" label="Explain error" onAction="FofriskPress"
                  size="large" imageMso="ErrorChecking"
                  supertip="Say why the active cell's formula fails, and what to change."/>
          <button id="repairFormulas" tag="repair_formulas" label="Repair formulas" onAction="FofriskPress"
                  size="large" imageMso="CalculateNow"
                  supertip="Bind this workbook's fofrisk formulas to the add-in on this PC."/>
          <button id="selfTest" tag="self_test" label="Self-test" onAction="FofriskPress"
                  size="large" imageMso="AcceptInvitation"
                  supertip="Open a workbook that tries every function and says PASS or FAIL."/>
          <button id="showHelp" tag="show_help" label="Help" onAction="FofriskPress"
                  size="large" imageMso="Help"
                  supertip="List every function and its arguments in a new workbook."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
