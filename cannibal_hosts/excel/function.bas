
Public Function @name(@parameters) As Variant
    @name = AskPython("@name", @slow, Array(@cells))
End Function
