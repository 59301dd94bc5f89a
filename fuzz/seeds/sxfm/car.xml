<feature_model name="Car">
<meta><data name="description">A car</data></meta>
<feature_tree>
:r Car (_r)
	:m Engine (_r_1)
		:g (_r_1_2) [1,1]
			: Petrol (_r_1_2_3)
			: Other (_r_1_2_4)
	:o Media
		:g [1,*]
			: Sat nav (nav)
			: Other (other_media)
</feature_tree>
<constraints>
constraint_1: ~_r_1_2_4 or nav
</constraints>
</feature_model>
