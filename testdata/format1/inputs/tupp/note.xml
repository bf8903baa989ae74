<?xml version="1.0" encoding="UTF-8"?>
<DAY><s><ch c="NC"><t f="Zoë"><P t="NE" r="1" c="0.75"><j n="one" c="0.5"/><j n="two"/><b f="Zoë"><m d="nsf"/></b></P><P t="NN" r="2" c="0.25"><j n="one" c="0.5"/></P></t></ch> <t f="doesn't"/> <t f="trust"/> <t f="🦋"/> <t f="&amp;"/> <t f="old"/> <t f="moths"/><t f="."/></s></DAY>
