"""For LibreOffice's own Python: open a workbook as a user would, change B1, and print A1 of its first
sheet. Then print whether a bar warns, after an edit with AutoCalculate on, and one with it off.
"""

import sys
import time

import uno
from com.sun.star.connection import NoConnectException

pipe, url, value = sys.argv[1:]
local = uno.getComponentContext()
resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
for _ in range(120):
    try:
        office = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        break
    except NoConnectException:
        time.sleep(0.5)
desktop = office.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", office)
time.sleep(3)  # The events of starting and of opening come after the calls return.
book = desktop.loadComponentFromURL(url, "_blank", 0, ())
time.sleep(5)
sheet, modified = book.Sheets.getByIndex(0), book.isModified()
sheet.getCellRangeByName("B1").Value = float(value)
print(sheet.getCellRangeByName("A1").Value, modified, flush=True)
for is_automatic in (True, False):
    book.enableAutomaticCalculation(is_automatic)
    sheet.getCellRangeByName("B1").Value /= 2
    print(book.CurrentController.hasInfobar("Cannibal calculation"), flush=True)
book.close(True)
desktop.terminate()
