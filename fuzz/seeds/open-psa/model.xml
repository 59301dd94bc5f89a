<!DOCTYPE opsa-mef [<!ENTITY half "0.5">]>
<opsa-mef><define-fault-tree name="T">
<define-gate name="t"><label>top</label><xor><atleast min="2"><event name="a"/><event name="b"/><gate name="c.g"/></atleast><not><house-event name="h"/></not></xor></define-gate>
<define-component name="c" role="private"><define-gate name="g"><cardinality min="1" max="1"><basic-event name="e"/><event name="a"/></cardinality></define-gate></define-component>
</define-fault-tree>
<define-CCF-group name="G" model="MGL"><members><basic-event name="a"/><basic-event name="b"/></members><distribution><float value="&half;"/></distribution><factors><factor level="2"><parameter name="p"/></factor></factors></define-CCF-group>
<model-data><define-house-event name="h"><constant value="true"/></define-house-event>
<define-parameter name="p" unit="fit"><switch><case><bool value="false"/><pi/></case><histogram><int value="0"/><bin><int value="1"/><int value="2"/></bin></histogram></switch></define-parameter>
<define-basic-event name="e"><exponential><float value="1e-5"/><system-mission-time/></exponential></define-basic-event></model-data></opsa-mef>
