<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="crn" name="screen" substanceUnits="mole" timeUnits="second" volumeUnits="litre" extentUnits="mole">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>A chemical reaction network written by sbml-relu from screen.</p>
        <p>Set the inputs, the parameters x_0 and x_1; run a time course until nothing changes; read the outputs, the parameters y_0 and y_1. COPASI lists both by name under Global Quantities. Each value is the difference of two species, its positive and its negative rail.</p>
        <p>The rate constants k_n set the speed, and in a non-competitive network not the answer (Vasic et al., PNAS 2022). Some reactions settle only as 1/t: try a duration of 1e6.</p>
        <p>The outputs are right only for inputs x_i from lowest_x_i to highest_x_i, where given.</p>
        <p>Classes, in order: no, yes.</p>
        <p>A note.</p>
      </body>
    </notes>
    <annotation>
      <record xmlns="urn:sbml-relu">{&quot;format&quot;: 1, &quot;ports&quot;: [2, 2], &quot;title&quot;: &quot;screen&quot;, &quot;classes&quot;: [&quot;no&quot;, &quot;yes&quot;], &quot;scores&quot;: [0, 1], &quot;notes&quot;: [&quot;A note.&quot;], &quot;rate_law&quot;: &quot;mass-action&quot;, &quot;bits&quot;: null}</record>
    </annotation>
    <listOfUnitDefinitions>
      <unitDefinition id="mole_per_litre">
        <listOfUnits>
          <unit kind="mole" exponent="1" scale="0" multiplier="1"/>
          <unit kind="litre" exponent="-1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="rate_order_1">
        <listOfUnits>
          <unit kind="second" exponent="-1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="rate_order_2">
        <listOfUnits>
          <unit kind="mole" exponent="-1" scale="0" multiplier="1"/>
          <unit kind="litre" exponent="1" scale="0" multiplier="1"/>
          <unit kind="second" exponent="-1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment sboTerm="SBO:0000290" id="cell" spatialDimensions="3" size="1" units="litre" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species sboTerm="SBO:0000247" id="x_0_pos" compartment="cell" initialConcentration="1" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="x_1_pos" compartment="cell" initialConcentration="0" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="x_1_neg" compartment="cell" initialConcentration="2" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="M_0" compartment="cell" initialConcentration="0.5" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="I_0_neg" compartment="cell" initialConcentration="0" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="M_1" compartment="cell" initialConcentration="0" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="I_1_neg" compartment="cell" initialConcentration="0" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="y_0_pos" compartment="cell" initialConcentration="0.5" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="y_0_neg" compartment="cell" initialConcentration="0" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="y_1_pos" compartment="cell" initialConcentration="0.5" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="y_1_neg" compartment="cell" initialConcentration="0" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="R_x_0_0_pos" compartment="cell" initialConcentration="0" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="R_x_0_1_pos" compartment="cell" initialConcentration="0" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species sboTerm="SBO:0000247" id="R_x_0_2_pos" compartment="cell" initialConcentration="0" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="x_0" name="dose (mg)" value="1" units="mole_per_litre" constant="true"/>
      <parameter id="x_1" name="größe" value="-2" units="mole_per_litre" constant="true"/>
      <parameter id="lowest_x_0" value="0" units="mole_per_litre" constant="true"/>
      <parameter id="lowest_x_1" value="-3" units="mole_per_litre" constant="true"/>
      <parameter id="highest_x_1" value="3" units="mole_per_litre" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_0" value="2.5" units="rate_order_1" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_1" value="2.5" units="rate_order_1" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_2" value="2.5" units="rate_order_1" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_3" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_4" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_5" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_6" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_7" value="2.5" units="rate_order_2" constant="true"/>
      <parameter id="y_0" name="low" units="mole_per_litre" constant="false"/>
      <parameter id="y_1" name="high" units="mole_per_litre" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="x_0_pos">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version1/core">
          <piecewise>
            <piece>
              <ci> x_0 </ci>
              <apply>
                <gt/>
                <ci> x_0 </ci>
                <cn sbml:units="mole_per_litre" type="integer"> 0 </cn>
              </apply>
            </piece>
            <otherwise>
              <cn sbml:units="mole_per_litre" type="integer"> 0 </cn>
            </otherwise>
          </piecewise>
        </math>
      </initialAssignment>
      <initialAssignment symbol="x_1_pos">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version1/core">
          <piecewise>
            <piece>
              <ci> x_1 </ci>
              <apply>
                <gt/>
                <ci> x_1 </ci>
                <cn sbml:units="mole_per_litre" type="integer"> 0 </cn>
              </apply>
            </piece>
            <otherwise>
              <cn sbml:units="mole_per_litre" type="integer"> 0 </cn>
            </otherwise>
          </piecewise>
        </math>
      </initialAssignment>
      <initialAssignment symbol="x_1_neg">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version1/core">
          <piecewise>
            <piece>
              <apply>
                <minus/>
                <ci> x_1 </ci>
              </apply>
              <apply>
                <lt/>
                <ci> x_1 </ci>
                <cn sbml:units="mole_per_litre" type="integer"> 0 </cn>
              </apply>
            </piece>
            <otherwise>
              <cn sbml:units="mole_per_litre" type="integer"> 0 </cn>
            </otherwise>
          </piecewise>
        </math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="y_0">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus/>
            <ci> y_0_pos </ci>
            <ci> y_0_neg </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="y_1">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus/>
            <ci> y_1_pos </ci>
            <ci> y_1_neg </ci>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
<reaction sboTerm="SBO:0000176" id="r_0" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="x_0_pos" stoichiometry="1" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="M_1" stoichiometry="1" constant="true"/>
    <speciesReference species="y_0_neg" stoichiometry="2" constant="true"/>
    <speciesReference species="y_1_pos" stoichiometry="1" constant="true"/>
    <speciesReference species="R_x_0_0_pos" stoichiometry="1" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> cell </ci>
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
        <ci> cell </ci>
        <ci> k_1 </ci>
        <ci> x_1_pos </ci>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_2" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="x_1_neg" stoichiometry="1" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="I_0_neg" stoichiometry="1" constant="true"/>
    <speciesReference species="M_1" stoichiometry="1" constant="true"/>
    <speciesReference species="y_0_neg" stoichiometry="2" constant="true"/>
    <speciesReference species="y_1_pos" stoichiometry="1" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> cell </ci>
        <ci> k_2 </ci>
        <ci> x_1_neg </ci>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_3" reversible="false" fast="false">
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
        <ci> cell </ci>
        <ci> k_3 </ci>
        <ci> M_0 </ci>
        <ci> I_0_neg </ci>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_4" reversible="false" fast="false">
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
        <ci> cell </ci>
        <ci> k_4 </ci>
        <ci> M_1 </ci>
        <ci> I_1_neg </ci>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_5" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="R_x_0_0_pos" stoichiometry="2" constant="true"/>
  </listOfReactants>
  <listOfProducts>
    <speciesReference species="R_x_0_1_pos" stoichiometry="1" constant="true"/>
  </listOfProducts>
  <kineticLaw sboTerm="SBO:0000041">
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
        <times/>
        <ci> cell </ci>
        <ci> k_5 </ci>
        <apply>
          <power/>
          <ci> R_x_0_0_pos </ci>
          <cn type="integer"> 2 </cn>
        </apply>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_6" reversible="false" fast="false">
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
        <ci> cell </ci>
        <ci> k_6 </ci>
        <apply>
          <power/>
          <ci> R_x_0_1_pos </ci>
          <cn type="integer"> 2 </cn>
        </apply>
      </apply>
    </math>
  </kineticLaw>
</reaction>
<reaction sboTerm="SBO:0000176" id="r_7" reversible="false" fast="false">
  <listOfReactants>
    <speciesReference species="R_x_0_2_pos" stoichiometry="2" constant="true"/>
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
        <ci> cell </ci>
        <ci> k_7 </ci>
        <apply>
          <power/>
          <ci> R_x_0_2_pos </ci>
          <cn type="integer"> 2 </cn>
        </apply>
      </apply>
    </math>
  </kineticLaw>
</reaction>
    </listOfReactions>
  </model>
</sbml>
