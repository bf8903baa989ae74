<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="tupp.doc.const"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="const">
<struct id="e3">
<rel id="const_edge_1" type="edge" xlink:href="tupp.doc.tok.xml#tok_1"/>
</struct>
</structList>
</paula>
