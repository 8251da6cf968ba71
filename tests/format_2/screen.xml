<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="crn" name="screen" substanceUnits="substance" timeUnits="second" volumeUnits="litre" extentUnits="substance">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>A chemical reaction network written by sbml-relu from screen.</p>
        <p>Concentrations are in nanomolar, and time is in seconds.</p>
        <p>Set the inputs, the parameters x_0 and x_1; run a time course until nothing changes; read the outputs, the parameters y_0 and y_1. COPASI lists both by name under Global Quantities. Each value is the difference of two species, its positive and its negative rail.</p>
        <p>In Tellurium and roadrunner, call reset() after setting an input. Without it the species keep the old input, and the answer is wrong.</p>
        <p>The rails hold (value - offset) * scale, by the parameters scale_ and offset_ of each input and output. The network&apos;s biases depend on those, so leave them as they are.</p>
        <p>The outputs are right only for inputs x_i from lowest_x_i to highest_x_i, where given.</p>
        <p>The rate constants k_n set the speed, and in a non-competitive network not the answer (Vasic et al., PNAS 2022). Some reactions settle only as 1/t: try a duration of 1e8. Do not use a steady-state solver: roadrunner&apos;s steadyState() reports success at a wrong state.</p>
        <p>Classes, in order: no, yes.</p>
        <p>A note.</p>
      </body>
    </notes>
    <annotation>
      <record xmlns="urn:sbml-relu">{&quot;format&quot;: 2, &quot;ports&quot;: [2, 2], &quot;title&quot;: &quot;screen&quot;, &quot;classes&quot;: [&quot;no&quot;, &quot;yes&quot;], &quot;scores&quot;: [0, 1], &quot;notes&quot;: [&quot;A note.&quot;], &quot;rate_law&quot;: &quot;mass-action&quot;, &quot;bits&quot;: null, &quot;unit&quot;: [10.0, &quot;nM&quot;], &quot;encodings&quot;: true}</record>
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
          <unit kind="second" exponent="-1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="rate_order_2">
        <listOfUnits>
          <unit kind="mole" exponent="-1" scale="-9" multiplier="1"/>
          <unit kind="litre" exponent="1" scale="0" multiplier="1"/>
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
      <parameter id="x_0" name="dose (mg)" value="1" units="dimensionless" constant="true"/>
      <parameter id="x_1" name="größe" value="-2" units="dimensionless" constant="true"/>
      <parameter id="lowest_x_0" value="0" units="dimensionless" constant="true"/>
      <parameter id="lowest_x_1" value="-3" units="dimensionless" constant="true"/>
      <parameter id="highest_x_1" value="3" units="dimensionless" constant="true"/>
      <parameter id="scale_x_0" value="20" units="nanomolar" constant="true"/>
      <parameter id="scale_x_1" value="10" units="nanomolar" constant="true"/>
      <parameter id="offset_x_1" value="-3" units="dimensionless" constant="true"/>
      <parameter id="scale_y_0" value="10" units="nanomolar" constant="true"/>
      <parameter id="offset_y_0" value="1" units="dimensionless" constant="true"/>
      <parameter id="scale_y_1" value="10" units="nanomolar" constant="true"/>
      <parameter id="offset_y_1" value="1" units="dimensionless" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_0" value="2.5" units="rate_order_1" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_1" value="2.5" units="rate_order_1" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_2" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_3" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_4" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_5" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_6" value="2.5" units="rate_order_2" constant="true"/>
      <parameter sboTerm="SBO:0000009" id="k_7" value="2.5" units="rate_order_2" constant="true"/>
      <parameter id="y_0" name="low" units="dimensionless" constant="false"/>
      <parameter id="y_1" name="high" units="dimensionless" constant="false"/>
      <parameter id="zero" value="0" units="nanomolar" constant="true"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="x_0_pos">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <piecewise>
            <piece>
              <apply>
                <times/>
                <ci> scale_x_0 </ci>
                <ci> x_0 </ci>
              </apply>
              <apply>
                <gt/>
                <apply>
                  <times/>
                  <ci> scale_x_0 </ci>
                  <ci> x_0 </ci>
                </apply>
                <ci> zero </ci>
              </apply>
            </piece>
            <otherwise>
              <ci> zero </ci>
            </otherwise>
          </piecewise>
        </math>
      </initialAssignment>
      <initialAssignment symbol="x_1_pos">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <piecewise>
            <piece>
              <apply>
                <times/>
                <ci> scale_x_1 </ci>
                <apply>
                  <minus/>
                  <ci> x_1 </ci>
                  <ci> offset_x_1 </ci>
                </apply>
              </apply>
              <apply>
                <gt/>
                <apply>
                  <times/>
                  <ci> scale_x_1 </ci>
                  <apply>
                    <minus/>
                    <ci> x_1 </ci>
                    <ci> offset_x_1 </ci>
                  </apply>
                </apply>
                <ci> zero </ci>
              </apply>
            </piece>
            <otherwise>
              <ci> zero </ci>
            </otherwise>
          </piecewise>
        </math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="y_0">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <apply>
              <divide/>
              <apply>
                <minus/>
                <ci> y_0_pos </ci>
                <ci> y_0_neg </ci>
              </apply>
              <ci> scale_y_0 </ci>
            </apply>
            <ci> offset_y_0 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="y_1">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <apply>
              <divide/>
              <apply>
                <minus/>
                <ci> y_1_pos </ci>
                <ci> y_1_neg </ci>
              </apply>
              <ci> scale_y_1 </ci>
            </apply>
            <ci> offset_y_1 </ci>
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
        <ci> cell </ci>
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
        <ci> cell </ci>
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
        <ci> cell </ci>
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
        <ci> cell </ci>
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
        <ci> cell </ci>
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
