<?xml version="1.0"?>
<paula version="1.1"><header paula_id="d.align"/>
<relList xmlns:xlink="http://www.w3.org/1999/xlink" type="align"><rel id="r" xlink:href="d.0.tok.xml#t0" target="d.1.tok.xml#t1"/></relList>
</paula>