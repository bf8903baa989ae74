<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ud.doc.mwt_surface"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="surface" xml:base="ud.doc.mwt.xml">
<feat xlink:href="#mwt_1" value="doesn't"/>
</featList>
</paula>
