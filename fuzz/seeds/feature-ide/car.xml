<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<featureModel>
	<properties><graphics key="legendhidden" value="true"/></properties>
	<struct>
		<and abstract="true" mandatory="true" name="Car">
			<description>A car &amp; its options</description>
			<alt mandatory="true" name="Engine">
				<feature name="Petrol"/>
				<feature name="Diesel"/>
			</alt>
			<or name="Media">
				<feature name="Radio"/>
				<feature hidden="true" name="Phone"/>
			</or>
		</and>
	</struct>
	<constraints>
		<rule><imp><var>Diesel</var><atmost1><var>Radio</var><var>Phone</var></atmost1></imp></rule>
		<rule><description>Always</description><eq><var>Car</var><var>Engine</var></eq></rule>
	</constraints>
</featureModel>
