<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="tupp.doc.const_kind"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="kind" xml:base="tupp.doc.const.xml">
<feat xlink:href="#e3" value="ch"/>
</featList>
</paula>
