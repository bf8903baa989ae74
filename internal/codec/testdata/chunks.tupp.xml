<?xml version="1.0" encoding="UTF-8"?>
<DAY><ART><AU>Ada</AU><TX><p><s><cl c="V2"><fd c="VF"><ch c="NC"><t f="Motten"><P t="NN" r="1" c="0.75"><j n="one" c="0.5"/><j n="two"/><b f="Motte"><j n="lexicon"/><m d="npf"/><m d="apf"/></b></P><P t="NE" r="2" c="0.25"><j n="one" c="0.5"/></P></t></ch></fd> <t f="fliegen"><P t="VVFIN"/></t></cl><t f="!" i="end"><P t="$."/></t></s></p></TX></ART></DAY>
