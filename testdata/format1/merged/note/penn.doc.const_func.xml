<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="penn.doc.const_func"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="func" xml:base="penn.doc.const.xml">
<feat xlink:href="#const_3" value="SBJ"/>
</featList>
</paula>
