<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="tupp_judge.doc.tag_two"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="two" xml:base="tupp.doc.tag.xml">
<feat xlink:href="#tag_1" value="1"/>
</featList>
</paula>
