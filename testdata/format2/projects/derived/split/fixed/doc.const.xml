<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="doc.const"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="const">
<struct id="const_1">
<rel id="const_edge_1" type="edge" xlink:href="#const_2"/>
<rel id="const_edge_2" type="edge" xlink:href="#const_3"/>
<rel id="const_edge_3" type="edge" xlink:href="doc.tok.xml#tok_9"/>
</struct>
<struct id="const_2">
<rel id="const_edge_4" type="edge" xlink:href="doc.tok.xml#tok_1"/>
</struct>
<struct id="const_3">
<rel id="const_edge_5" type="edge" xlink:href="doc.tok.xml#tok_2"/>
<rel id="const_edge_6" type="edge" xlink:href="doc.tok.xml#tok_3"/>
<rel id="const_edge_7" type="edge" xlink:href="#const_4"/>
</struct>
<struct id="const_4">
<rel id="const_edge_8" type="edge" xlink:href="doc.tok.xml#tok_4"/>
<rel id="const_edge_9" type="edge" xlink:href="#const_5"/>
</struct>
<struct id="const_5">
<rel id="const_edge_10" type="edge" xlink:href="doc.tok.xml#tok_5"/>
<rel id="const_edge_11" type="edge" xlink:href="#const_6"/>
<rel id="const_edge_12" type="edge" xlink:href="doc.tok.xml#tok_8"/>
</struct>
<struct id="const_6">
<rel id="const_edge_13" type="edge" xlink:href="doc.tok.xml#tok_6"/>
<rel id="const_edge_14" type="edge" xlink:href="doc.tok.xml#tok_7"/>
</struct>
<struct id="const_7">
<rel id="const_edge_15" type="edge" xlink:href="#const_8"/>
<rel id="const_edge_16" type="edge" xlink:href="#const_9"/>
<rel id="const_edge_17" type="edge" xlink:href="doc.tok.xml#tok_20"/>
</struct>
<struct id="const_8">
<rel id="const_edge_18" type="edge" xlink:href="doc.tok.xml#tok_10"/>
</struct>
<struct id="const_9">
<rel id="const_edge_19" type="edge" xlink:href="doc.tok.xml#tok_11"/>
<rel id="const_edge_20" type="edge" xlink:href="#const_10"/>
<rel id="const_edge_21" type="edge" xlink:href="#const_13"/>
</struct>
<struct id="const_10">
<rel id="const_edge_42" type="edge" xlink:href="doc.tok.xml#tok_12"/>
<rel id="const_edge_43" type="edge" xlink:href="doc.tok.xml#tok_13"/>
<rel id="const_edge_44" type="edge" xlink:href="#const_11"/>
</struct>
<struct id="const_11">
<rel id="const_edge_22" type="edge" xlink:href="doc.tok.xml#tok_14"/>
<rel id="const_edge_23" type="edge" xlink:href="#const_12"/>
</struct>
<struct id="const_12">
<rel id="const_edge_24" type="edge" xlink:href="doc.tok.xml#tok_15"/>
<rel id="const_edge_25" type="edge" xlink:href="doc.tok.xml#tok_16"/>
</struct>
<struct id="const_13">
<rel id="const_edge_26" type="edge" xlink:href="doc.tok.xml#tok_17"/>
<rel id="const_edge_27" type="edge" xlink:href="doc.tok.xml#tok_18"/>
<rel id="const_edge_28" type="edge" xlink:href="doc.tok.xml#tok_19"/>
</struct>
<struct id="const_14">
<rel id="const_edge_29" type="edge" xlink:href="#const_15"/>
<rel id="const_edge_30" type="edge" xlink:href="#const_16"/>
<rel id="const_edge_31" type="edge" xlink:href="doc.tok.xml#tok_28"/>
</struct>
<struct id="const_15">
<rel id="const_edge_32" type="edge" xlink:href="doc.tok.xml#tok_21"/>
<rel id="const_edge_33" type="edge" xlink:href="doc.tok.xml#tok_22"/>
</struct>
<struct id="const_16">
<rel id="const_edge_34" type="edge" xlink:href="doc.tok.xml#tok_23"/>
<rel id="const_edge_35" type="edge" xlink:href="doc.tok.xml#tok_24"/>
<rel id="const_edge_36" type="edge" xlink:href="#const_17"/>
</struct>
<struct id="const_17">
<rel id="const_edge_37" type="edge" xlink:href="doc.tok.xml#tok_25"/>
<rel id="const_edge_38" type="edge" xlink:href="#const_18"/>
<rel id="const_edge_39" type="edge" xlink:href="#const_19"/>
</struct>
<struct id="const_18">
<rel id="const_edge_40" type="edge" xlink:href="doc.tok.xml#tok_26"/>
</struct>
<struct id="const_19">
<rel id="const_edge_41" type="edge" xlink:href="doc.tok.xml#tok_27"/>
</struct>
</structList>
</paula>
