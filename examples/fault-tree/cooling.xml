<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="NoCooling">
      <label>The tank is empty, or neither train delivers</label>
      <or>
        <basic-event name="Tank"/>
        <and> <gate name="TrainA"/> <gate name="TrainB"/> </and>
      </or>
    </define-gate>
    <define-gate name="TrainA">
      <or> <basic-event name="PumpA"/> <gate name="NoPower"/> </or>
    </define-gate>
    <define-gate name="TrainB">
      <or> <basic-event name="PumpB"/> <basic-event name="Valve"/> <gate name="NoPower"/> </or>
    </define-gate>
    <define-gate name="NoPower">
      <and> <basic-event name="Grid"/> <basic-event name="Diesel"/> </and>
    </define-gate>
  </define-fault-tree>

  <define-CCF-group name="Pumps" model="beta-factor">
    <members> <basic-event name="PumpA"/> <basic-event name="PumpB"/> </members>
    <distribution>
      <exponential> <parameter name="PumpRate"/> <system-mission-time/> </exponential>
    </distribution>
    <factor level="2"> <float value="0.05"/> </factor>
  </define-CCF-group>

  <model-data>
    <define-parameter name="PumpRate" unit="hours-1"> <float value="2e-6"/> </define-parameter>
    <define-basic-event name="Tank"> <float value="1e-5"/> </define-basic-event>
    <define-basic-event name="Valve"> <float value="0.002"/> </define-basic-event>
    <define-basic-event name="Grid"> <float value="0.01"/> </define-basic-event>
    <define-basic-event name="Diesel"> <float value="0.03"/> </define-basic-event>
  </model-data>
</opsa-mef>
