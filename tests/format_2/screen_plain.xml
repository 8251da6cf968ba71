<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="crn" name="screen" substanceUnits="substance" timeUnits="second" volumeUnits="litre" extentUnits="substance">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>A chemical reaction network written by sbml-relu from screen.</p>
        <p>Concentrations are in nanomolar, and time is in seconds.</p>
        <p>The species start at the stored input. For another, set their initial values so that the formulas below give it, with one species of each pair at 0; in Tellurium and roadrunner, set init(species) and call reset(). Run a time course until nothing changes, and read the outputs.</p>
        <p>Inputs: dose (mg) = (x_0_pos) / 20; größe = (x_1_pos) / 10 + -3.</p>
        <p>Outputs: low = (y_0_pos - y_0_neg) / 10 + 1; high = (y_1_pos - y_1_neg) / 10 + 1.</p>
        <p>The outputs are right only for inputs in 0:inf (x_0), -3:3 (x_1).</p>
        <p>The rate constants k_n set the speed, and in a non-competitive network not the answer (Vasic et al., PNAS 2022). Some reactions settle only as 1/t: try a duration of 1e8. Do not use a steady-state solver: roadrunner&apos;s steadyState() reports success at a wrong state.</p>
        <p>Classes, in order: no, yes.</p>
        <p>A note.</p>
      </body>
    </notes>
    <annotation>
      <record xmlns="urn:sbml-relu">{&quot;format&quot;: 2, &quot;ports&quot;: [2, 2], &quot;title&quot;: &quot;screen&quot;, &quot;classes&quot;: [&quot;no&quot;, &quot;yes&quot;], &quot;scores&quot;: [0, 1], &quot;notes&quot;: [&quot;A note.&quot;], &quot;rate_law&quot;: &quot;mass-action&quot;, &quot;bits&quot;: null, &quot;rails&quot;: [[[&quot;x_0_pos&quot;], [&quot;x_1_pos&quot;]], [[&quot;y_0_pos&quot;, &quot;y_0_neg&quot;], [&quot;y_1_pos&quot;, &quot;y_1_neg&quot;]]], &quot;names&quot;: [[&quot;dose (mg)&quot;, &quot;gr\u00f6\u00dfe&quot;], [&quot;low&quot;, &quot;high&quot;]], &quot;range&quot;: [[&quot;0.0&quot;, &quot;inf&quot;], [&quot;-3.0&quot;, &quot;3.0&quot;]], &quot;plain&quot;: true, &quot;unit&quot;: [10.0, &quot;nM&quot;], &quot;encodings&quot;: [[[2.0, 0.0], [1.0, -3.0]], [[1.0, 1.0], [1.0, 1.0]]]}</record>
    </annotation>
    <listOfUnitDefinitions>
      <unitDefinition id="substance">
        <listOfUnits>
          <unit kind="mole" exponent="1" scale="-9" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="nanomolar">
        <listOfUnits>
          <unit kind="mole" exponent="1" scale="-9" multiplier="1"/>
          <unit kind="litre" exponent="-1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="rate_order_1">
        <listOfUnits>
          <unit kind="litre" exponent="1" scale="0" multiplier="1"/>
          <unit kind="second" exponent="-1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="rate_order_2">
        <listOfUnits>
          <unit kind="mole" exponent="-1" scale="-9" multiplier="1"/>
          <unit kind="litre" exponent="2" scale="0" multiplier="1"/>
          <unit kind="second" exponent="-1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment sboTerm="SBO:0000290" id="cell" spatialDimensions="3" size="1" units="litre" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species sboTerm="SBO:0000247" id="x_0_pos" compartment="cell" initialConcentration="20" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="x_1_pos" compartment="cell" initialConcentration="10" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="M_0" compartment="cell" initialConcentration="0" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="I_0_neg" compartment="cell" initialConcentration="25" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="M_1" compartment="cell" initialConcentration="30" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="I_1_neg" compartment="cell" initialConcentration="0" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="y_0_pos" compartment="cell" initialConcentration="0" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="y_0_neg" compartment="cell" initialConcentration="70" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="y_1_pos" compartment="cell" initialConcentration="10" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="y_1_neg" compartment="cell" initialConcentration="0" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="R_x_0_0_pos" compartment="cell" initialConcentration="0" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="R_x_0_1_pos" compartment="cell" initialConcentration="0" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="R_x_0_2_pos" compartment="cell" initialConcentration="0" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="R_x_0_3_pos" compartment="cell" initialConcentration="0" substanceUnits="substance" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter sboTerm="SBO:0000009" id="k_0" value="2.5" units="rate_order_1" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_1" value="2.5" units="rate_order_1" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_2" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_3" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_4" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_5" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_6" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_7" value="2.5" units="rate_order_2" constant="true"/>
    </listOfParameters>
    <listOfReactions>
<reaction sboTerm="SBO:0000176" id="r_0" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="x_0_pos" stoichiometry="1" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="R_x_0_0_pos" stoichiometry="1" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> k_0 </ci>
        <ci> x_0_pos </ci>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_1" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="x_1_pos" stoichiometry="1" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="M_0" stoichiometry="1" constant="true"/>
    <speciesReference species="I_1_neg" stoichiometry="1" constant="true"/>
    <speciesReference species="y_0_pos" stoichiometry="1" constant="true"/>
    <speciesReference species="y_1_pos" stoichiometry="3" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> k_1 </ci>
        <ci> x_1_pos </ci>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_2" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="M_0" stoichiometry="1" constant="true"/>
    <speciesReference species="I_0_neg" stoichiometry="1" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="y_0_neg" stoichiometry="1" constant="true"/>
    <speciesReference species="y_1_neg" stoichiometry="3" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> k_2 </ci>
        <ci> M_0 </ci>
        <ci> I_0_neg </ci>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_3" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="M_1" stoichiometry="1" constant="true"/>
    <speciesReference species="I_1_neg" stoichiometry="1" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="y_0_pos" stoichiometry="2" constant="true"/>
    <speciesReference species="y_1_neg" stoichiometry="1" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> k_3 </ci>
        <ci> M_1 </ci>
        <ci> I_1_neg </ci>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_4" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="R_x_0_0_pos" stoichiometry="2" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="M_1" stoichiometry="1" constant="true"/>
    <speciesReference species="y_0_neg" stoichiometry="2" constant="true"/>
    <speciesReference species="y_1_pos" stoichiometry="1" constant="true"/>
    <speciesReference species="R_x_0_1_pos" stoichiometry="1" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> k_4 </ci>
        <apply>
          <power/>
          <ci> R_x_0_0_pos </ci>
          <cn type="integer"> 2 </cn>
        </apply>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_5" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="R_x_0_1_pos" stoichiometry="2" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="R_x_0_2_pos" stoichiometry="1" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> k_5 </ci>
        <apply>
          <power/>
          <ci> R_x_0_1_pos </ci>
          <cn type="integer"> 2 </cn>
        </apply>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_6" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="R_x_0_2_pos" stoichiometry="2" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="R_x_0_3_pos" stoichiometry="1" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> k_6 </ci>
        <apply>
          <power/>
          <ci> R_x_0_2_pos </ci>
          <cn type="integer"> 2 </cn>
        </apply>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_7" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="R_x_0_3_pos" stoichiometry="2" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="M_0" stoichiometry="1" constant="true"/>
    <speciesReference species="y_0_pos" stoichiometry="1" constant="true"/>
    <speciesReference species="y_1_pos" stoichiometry="3" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> k_7 </ci>
        <apply>
          <power/>
          <ci> R_x_0_3_pos </ci>
          <cn type="integer"> 2 </cn>
        </apply>
      </apply>
    </math>
  </kineticLaw>
</reaction>
    </listOfReactions>
  </model>
</sbml>
