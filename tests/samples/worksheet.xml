<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>
<row r="1"><c r="A1" t="inlineStr"><is><t>Little coaster</t></is></c></row>
<row r="2"></row>
<row r="3"><c r="A3" t="s"><v>0</v></c><c r="B3" t="inlineStr"><is><t>Half-breadth (mm)</t></is></c></row>
<row r="4"><c r="B4" t="inlineStr"><is><t>0
WL</t></is></c><c r="C4" t="inlineStr"><is><t>635
WL</t></is></c><c r="D4" t="inlineStr"><is><t>1270
WL</t></is></c><c r="E4" t="inlineStr"><is><t>1905
WL</t></is></c><c r="F4" t="inlineStr"><is><t>2540
WL</t></is></c><c r="G4" t="inlineStr"><is><t>3175
WL</t></is></c></row>
<row r="5"><c r="A5" t="inlineStr"><is><t>A.P.</t></is></c><c r="E5"><v>508</v></c><c r="F5"><v>1625.6</v></c><c r="G5"><v>2235.2</v></c></row>
<row r="6"><c r="A6"><v>0.5</v></c><c r="C6"><v>203.2</v></c><c r="D6"><v>508</v></c><c r="E6"><v>1422.4</v></c><c r="F6"><v>2336.8</v></c><c r="G6"><v>2844.8</v></c></row>
<row r="7"><c r="A7"><v>1</v></c><c r="B7"><v>203.2</v></c><c r="C7"><v>812.8</v></c><c r="D7"><v>1422.4</v></c><c r="E7"><v>2235.2</v></c><c r="F7"><v>2946.4</v></c><c r="G7"><v>3352.8</v></c></row>
<row r="8"><c r="A8"><v>2</v></c><c r="B8"><v>1219.2</v></c><c r="C8"><v>2540</v></c><c r="D8"><v>3149.6</v></c><c r="E8"><v>3556</v></c><c r="F8"><v>3759.2</v></c><c r="G8"><v>3860.8</v></c></row>
<row r="9"><c r="A9"><v>3</v></c><c r="B9"><v>2438.4</v></c><c r="C9"><v>3657.6</v></c><c r="D9"><v>3911.6</v></c><c r="E9"><v>4013.2</v></c><c r="F9"><v>4064</v></c><c r="G9"><v>4064</v></c></row>
<row r="10"><c r="A10"><v>4</v></c><c r="B10"><v>3048</v></c><c r="C10"><v>3911.6</v></c><c r="D10"><v>4064</v></c><c r="E10"><v>4064</v></c><c r="F10"><v>4064</v></c><c r="G10"><v>4064</v></c></row>
<row r="11"><c r="A11"><v>5</v></c><c r="B11"><v>3048</v></c><c r="C11"><v>3911.6</v></c><c r="D11"><v>4064</v></c><c r="E11"><v>4064</v></c><c r="F11"><v>4064</v></c><c r="G11"><v>4064</v></c></row>
<row r="12"><c r="A12"><v>6</v></c><c r="B12"><v>3048</v></c><c r="C12"><v>3911.6</v></c><c r="D12"><v>4064</v></c><c r="E12"><v>4064</v></c><c r="F12"><v>4064</v></c><c r="G12"><v>4064</v></c></row>
<row r="13"><c r="A13"><v>7</v></c><c r="B13"><v>2540</v></c><c r="C13"><v>3657.6</v></c><c r="D13"><v>3860.8</v></c><c r="E13"><v>3962.4</v></c><c r="F13"><v>4013.2</v></c><c r="G13"><v>4064</v></c></row>
<row r="14"><c r="A14"><v>8</v></c><c r="B14"><v>1422.4</v></c><c r="C14"><v>2743.2</v></c><c r="D14"><v>3098.8</v></c><c r="E14"><v>3302</v></c><c r="F14"><v>3454.4</v></c><c r="G14"><v>3606.8</v></c></row>
<row r="15"><c r="A15"><v>9</v></c><c r="B15"><v>304.8</v></c><c r="C15"><v>1320.8</v></c><c r="D15"><v>1625.6</v></c><c r="E15"><v>1828.8</v></c><c r="F15"><v>2032</v></c><c r="G15"><v>2336.8</v></c></row>
<row r="16"><c r="A16"><v>9.5</v></c><c r="C16"><v>609.6</v></c><c r="D16"><v>812.8</v></c><c r="E16"><v>914.4</v></c><c r="F16"><v>1117.6</v></c><c r="G16"><v>1422.4</v></c></row>
<row r="17"><c r="A17" t="inlineStr"><is><t>9¾</t></is></c><c r="C17"><v>254</v></c><c r="D17"><v>355.6</v></c><c r="E17"><v>457.2</v></c><c r="F17"><v>609.6</v></c><c r="G17"><v>914.4</v></c></row>
<row r="18"><c r="A18" t="inlineStr"><is><t>F.P.</t></is></c><c r="F18"><v>101.6</v></c><c r="G18"><v>355.6</v></c></row>
</sheetData><mergeCells><mergeCell ref="A3:A4"/><mergeCell ref="B3:G3"/></mergeCells></worksheet>
