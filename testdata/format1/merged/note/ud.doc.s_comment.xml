<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ud.doc.s_comment"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="comment" xml:base="ud.doc.s.xml">
<feat xlink:href="#s_1" value="a free comment"/>
</featList>
</paula>
