"""The parts that every workbook is made of.

``draft``    a workbook while it is built: its sheets, its names and its checks
``page``     one sheet, laid out from top to bottom; ``fields`` are its inputs and answers
``lists``    a list that a planner pastes over
``reading``  the sheet that shows how the lists were read, from their ``accounts``, and takes ``corrections``
``results``  a table that one of our functions returns
``settings``   the names and values that it is given
``start``, ``brief``   the two kinds of first sheet; ``one_page`` and ``warnings`` are a brief's
``charts``, ``look``, ``words``, ``paper``   charts, styles, sentences made by formula, and a paper's figures
"""
