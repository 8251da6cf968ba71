<?xml version="1.0" encoding="UTF-8"?>
<?oxygen RNGSchema="http://www.copasi.org/static/schema/CopasiML.rng" type="xml"?>
<COPASI xmlns="http://www.copasi.org/static/schema" versionMajor="4" versionMinor="48" versionDevel="311" copasiSourcesModified="0">
  <ListOfFunctions>
    <Function key="Function_1000" name="Mass action (irreversible)" type="MassAction" reversible="false">
      <Comment>
        <body xmlns="http://www.w3.org/1999/xhtml">
  <b>Mass action rate law for irreversible reactions</b>
  <p>
  Reaction scheme where the products are created from the reactants and the change of a product quantity is proportional to the product of reactant activities. The reaction scheme does not include any reverse process that creates the reactants from the products. The change of a product quantity is proportional to the quantity of one reactant.
  </p>
  </body>
      </Comment>
      <Expression>
        k1*PRODUCT&lt;substrate_i>
      </Expression>
      <ListOfParameterDescriptions>
        <ParameterDescription key="FunctionParameter_1001" name="k1" order="0" role="constant"/>
        <ParameterDescription key="FunctionParameter_1002" name="substrate" order="1" role="substrate"/>
      </ListOfParameterDescriptions>
    </Function>
  </ListOfFunctions>
  <Model key="Model_1003" name="screen" simulationType="time" timeUnit="s" volumeUnit="l" areaUnit="m²" lengthUnit="m" quantityUnit="mol" type="deterministic" avogadroConstant="6.0221417899999999e+23">
    <Comment>
      
  <body xmlns="http://www.w3.org/1999/xhtml">
    <p>A chemical reaction network written by sbml-relu from screen.</p>
    <p>Set the inputs, the parameters x_0 and x_1; run a time course until nothing changes; read the outputs, the parameters y_0 and y_1. COPASI lists both by name under Global Quantities. Each value is the difference of two species, its positive and its negative rail.</p>
    <p>The rate constants k_n set the speed, and in a non-competitive network not the answer (Vasic et al., PNAS 2022). Some reactions settle only as 1/t: try a duration of 1e6.</p>
    <p>The outputs are right only for inputs x_i from lowest_x_i to highest_x_i, where given.</p>
    <p>Classes, in order: no, yes.</p>
    <p>A note.</p>
  </body>

    </Comment>
    <ListOfUnsupportedAnnotations>
      <UnsupportedAnnotation name="urn:sbml-relu">
<record xmlns="urn:sbml-relu">{&quot;format&quot;: 1, &quot;ports&quot;: [2, 2], &quot;title&quot;: &quot;screen&quot;, &quot;classes&quot;: [&quot;no&quot;, &quot;yes&quot;], &quot;scores&quot;: [0, 1], &quot;notes&quot;: [&quot;A note.&quot;], &quot;rate_law&quot;: &quot;mass-action&quot;, &quot;bits&quot;: null}</record>
      </UnsupportedAnnotation>
    </ListOfUnsupportedAnnotations>
    <ListOfCompartments>
      <Compartment key="Compartment_1004" name="cell" simulationType="fixed" dimensionality="3" addNoise="false">
      </Compartment>
    </ListOfCompartments>
    <ListOfMetabolites>
      <Metabolite key="Metabolite_1005" name="x_0_pos" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
        <InitialExpression>
          if(&lt;CN=Root,Model=screen,Vector=Values[dose (mg)],Reference=InitialValue> gt 0,&lt;CN=Root,Model=screen,Vector=Values[dose (mg)],Reference=InitialValue>,0)
        </InitialExpression>
      </Metabolite>
      <Metabolite key="Metabolite_1006" name="x_1_pos" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
        <InitialExpression>
          if(&lt;CN=Root,Model=screen,Vector=Values[größe],Reference=InitialValue> gt 0,&lt;CN=Root,Model=screen,Vector=Values[größe],Reference=InitialValue>,0)
        </InitialExpression>
      </Metabolite>
      <Metabolite key="Metabolite_1007" name="x_1_neg" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
        <InitialExpression>
          if(&lt;CN=Root,Model=screen,Vector=Values[größe],Reference=InitialValue> lt 0,-&lt;CN=Root,Model=screen,Vector=Values[größe],Reference=InitialValue>,0)
        </InitialExpression>
      </Metabolite>
      <Metabolite key="Metabolite_1008" name="M_0" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1009" name="I_0_neg" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1010" name="M_1" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1011" name="I_1_neg" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1012" name="y_0_pos" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1013" name="y_0_neg" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1014" name="y_1_pos" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1015" name="y_1_neg" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1016" name="R_x_0_0_pos" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1017" name="R_x_0_1_pos" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
      <Metabolite key="Metabolite_1018" name="R_x_0_2_pos" simulationType="reactions" compartment="Compartment_1004" addNoise="false">
      </Metabolite>
    </ListOfMetabolites>
    <ListOfModelValues>
      <ModelValue key="ModelValue_1019" name="dose (mg)" simulationType="fixed" addNoise="false">
        <Unit>
          mol/l
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1020" name="größe" simulationType="fixed" addNoise="false">
        <Unit>
          mol/l
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1021" name="lowest_x_0" simulationType="fixed" addNoise="false">
        <Unit>
          mol/l
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1022" name="lowest_x_1" simulationType="fixed" addNoise="false">
        <Unit>
          mol/l
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1023" name="highest_x_1" simulationType="fixed" addNoise="false">
        <Unit>
          mol/l
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1024" name="k_0" simulationType="fixed" addNoise="false">
        <Unit>
          1/s
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1025" name="k_1" simulationType="fixed" addNoise="false">
        <Unit>
          1/s
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1026" name="k_2" simulationType="fixed" addNoise="false">
        <Unit>
          1/s
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1027" name="k_3" simulationType="fixed" addNoise="false">
        <Unit>
          l/(mol*s)
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1028" name="k_4" simulationType="fixed" addNoise="false">
        <Unit>
          l/(mol*s)
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1029" name="k_5" simulationType="fixed" addNoise="false">
        <Unit>
          l/(mol*s)
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1030" name="k_6" simulationType="fixed" addNoise="false">
        <Unit>
          l/(mol*s)
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1031" name="k_7" simulationType="fixed" addNoise="false">
        <Unit>
          l/(mol*s)
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1032" name="low" simulationType="assignment" addNoise="false">
        <Expression>
          &lt;CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[y_0_pos],Reference=Concentration>-&lt;CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[y_0_neg],Reference=Concentration>
        </Expression>
        <Unit>
          mol/l
        </Unit>
      </ModelValue>
      <ModelValue key="ModelValue_1033" name="high" simulationType="assignment" addNoise="false">
        <Expression>
          &lt;CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[y_1_pos],Reference=Concentration>-&lt;CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[y_1_neg],Reference=Concentration>
        </Expression>
        <Unit>
          mol/l
        </Unit>
      </ModelValue>
    </ListOfModelValues>
    <ListOfReactions>
      <Reaction key="Reaction_1034" name="r_0" reversible="false" fast="false" addNoise="false">
        <ListOfSubstrates>
          <Substrate metabolite="Metabolite_1005" stoichiometry="1"/>
        </ListOfSubstrates>
        <ListOfProducts>
          <Product metabolite="Metabolite_1010" stoichiometry="1"/>
          <Product metabolite="Metabolite_1013" stoichiometry="2"/>
          <Product metabolite="Metabolite_1014" stoichiometry="1"/>
          <Product metabolite="Metabolite_1016" stoichiometry="1"/>
        </ListOfProducts>
        <ListOfConstants>
          <Constant key="Parameter_1035" name="k1" value="1"/>
        </ListOfConstants>
        <KineticLaw function="Function_1000" unitType="Default" scalingCompartment="CN=Root,Model=screen,Vector=Compartments[cell]">
          <ListOfCallParameters>
            <CallParameter functionParameter="FunctionParameter_1001">
              <SourceParameter reference="ModelValue_1024"/>
            </CallParameter>
            <CallParameter functionParameter="FunctionParameter_1002">
              <SourceParameter reference="Metabolite_1005"/>
            </CallParameter>
          </ListOfCallParameters>
        </KineticLaw>
      </Reaction>
      <Reaction key="Reaction_1036" name="r_1" reversible="false" fast="false" addNoise="false">
        <ListOfSubstrates>
          <Substrate metabolite="Metabolite_1006" stoichiometry="1"/>
        </ListOfSubstrates>
        <ListOfProducts>
          <Product metabolite="Metabolite_1008" stoichiometry="1"/>
          <Product metabolite="Metabolite_1011" stoichiometry="1"/>
          <Product metabolite="Metabolite_1012" stoichiometry="1"/>
          <Product metabolite="Metabolite_1014" stoichiometry="3"/>
        </ListOfProducts>
        <ListOfConstants>
          <Constant key="Parameter_1037" name="k1" value="1"/>
        </ListOfConstants>
        <KineticLaw function="Function_1000" unitType="Default" scalingCompartment="CN=Root,Model=screen,Vector=Compartments[cell]">
          <ListOfCallParameters>
            <CallParameter functionParameter="FunctionParameter_1001">
              <SourceParameter reference="ModelValue_1025"/>
            </CallParameter>
            <CallParameter functionParameter="FunctionParameter_1002">
              <SourceParameter reference="Metabolite_1006"/>
            </CallParameter>
          </ListOfCallParameters>
        </KineticLaw>
      </Reaction>
      <Reaction key="Reaction_1038" name="r_2" reversible="false" fast="false" addNoise="false">
        <ListOfSubstrates>
          <Substrate metabolite="Metabolite_1007" stoichiometry="1"/>
        </ListOfSubstrates>
        <ListOfProducts>
          <Product metabolite="Metabolite_1009" stoichiometry="1"/>
          <Product metabolite="Metabolite_1010" stoichiometry="1"/>
          <Product metabolite="Metabolite_1013" stoichiometry="2"/>
          <Product metabolite="Metabolite_1014" stoichiometry="1"/>
        </ListOfProducts>
        <ListOfConstants>
          <Constant key="Parameter_1039" name="k1" value="1"/>
        </ListOfConstants>
        <KineticLaw function="Function_1000" unitType="Default" scalingCompartment="CN=Root,Model=screen,Vector=Compartments[cell]">
          <ListOfCallParameters>
            <CallParameter functionParameter="FunctionParameter_1001">
              <SourceParameter reference="ModelValue_1026"/>
            </CallParameter>
            <CallParameter functionParameter="FunctionParameter_1002">
              <SourceParameter reference="Metabolite_1007"/>
            </CallParameter>
          </ListOfCallParameters>
        </KineticLaw>
      </Reaction>
      <Reaction key="Reaction_1040" name="r_3" reversible="false" fast="false" addNoise="false">
        <ListOfSubstrates>
          <Substrate metabolite="Metabolite_1008" stoichiometry="1"/>
          <Substrate metabolite="Metabolite_1009" stoichiometry="1"/>
        </ListOfSubstrates>
        <ListOfProducts>
          <Product metabolite="Metabolite_1013" stoichiometry="1"/>
          <Product metabolite="Metabolite_1015" stoichiometry="3"/>
        </ListOfProducts>
        <ListOfConstants>
          <Constant key="Parameter_1041" name="k1" value="1"/>
        </ListOfConstants>
        <KineticLaw function="Function_1000" unitType="Default" scalingCompartment="CN=Root,Model=screen,Vector=Compartments[cell]">
          <ListOfCallParameters>
            <CallParameter functionParameter="FunctionParameter_1001">
              <SourceParameter reference="ModelValue_1027"/>
            </CallParameter>
            <CallParameter functionParameter="FunctionParameter_1002">
              <SourceParameter reference="Metabolite_1008"/>
              <SourceParameter reference="Metabolite_1009"/>
            </CallParameter>
          </ListOfCallParameters>
        </KineticLaw>
      </Reaction>
      <Reaction key="Reaction_1042" name="r_4" reversible="false" fast="false" addNoise="false">
        <ListOfSubstrates>
          <Substrate metabolite="Metabolite_1010" stoichiometry="1"/>
          <Substrate metabolite="Metabolite_1011" stoichiometry="1"/>
        </ListOfSubstrates>
        <ListOfProducts>
          <Product metabolite="Metabolite_1012" stoichiometry="2"/>
          <Product metabolite="Metabolite_1015" stoichiometry="1"/>
        </ListOfProducts>
        <ListOfConstants>
          <Constant key="Parameter_1043" name="k1" value="1"/>
        </ListOfConstants>
        <KineticLaw function="Function_1000" unitType="Default" scalingCompartment="CN=Root,Model=screen,Vector=Compartments[cell]">
          <ListOfCallParameters>
            <CallParameter functionParameter="FunctionParameter_1001">
              <SourceParameter reference="ModelValue_1028"/>
            </CallParameter>
            <CallParameter functionParameter="FunctionParameter_1002">
              <SourceParameter reference="Metabolite_1010"/>
              <SourceParameter reference="Metabolite_1011"/>
            </CallParameter>
          </ListOfCallParameters>
        </KineticLaw>
      </Reaction>
      <Reaction key="Reaction_1044" name="r_5" reversible="false" fast="false" addNoise="false">
        <ListOfSubstrates>
          <Substrate metabolite="Metabolite_1016" stoichiometry="2"/>
        </ListOfSubstrates>
        <ListOfProducts>
          <Product metabolite="Metabolite_1017" stoichiometry="1"/>
        </ListOfProducts>
        <ListOfConstants>
          <Constant key="Parameter_1045" name="k1" value="1"/>
        </ListOfConstants>
        <KineticLaw function="Function_1000" unitType="Default" scalingCompartment="CN=Root,Model=screen,Vector=Compartments[cell]">
          <ListOfCallParameters>
            <CallParameter functionParameter="FunctionParameter_1001">
              <SourceParameter reference="ModelValue_1029"/>
            </CallParameter>
            <CallParameter functionParameter="FunctionParameter_1002">
              <SourceParameter reference="Metabolite_1016"/>
              <SourceParameter reference="Metabolite_1016"/>
            </CallParameter>
          </ListOfCallParameters>
        </KineticLaw>
      </Reaction>
      <Reaction key="Reaction_1046" name="r_6" reversible="false" fast="false" addNoise="false">
        <ListOfSubstrates>
          <Substrate metabolite="Metabolite_1017" stoichiometry="2"/>
        </ListOfSubstrates>
        <ListOfProducts>
          <Product metabolite="Metabolite_1018" stoichiometry="1"/>
        </ListOfProducts>
        <ListOfConstants>
          <Constant key="Parameter_1047" name="k1" value="1"/>
        </ListOfConstants>
        <KineticLaw function="Function_1000" unitType="Default" scalingCompartment="CN=Root,Model=screen,Vector=Compartments[cell]">
          <ListOfCallParameters>
            <CallParameter functionParameter="FunctionParameter_1001">
              <SourceParameter reference="ModelValue_1030"/>
            </CallParameter>
            <CallParameter functionParameter="FunctionParameter_1002">
              <SourceParameter reference="Metabolite_1017"/>
              <SourceParameter reference="Metabolite_1017"/>
            </CallParameter>
          </ListOfCallParameters>
        </KineticLaw>
      </Reaction>
      <Reaction key="Reaction_1048" name="r_7" reversible="false" fast="false" addNoise="false">
        <ListOfSubstrates>
          <Substrate metabolite="Metabolite_1018" stoichiometry="2"/>
        </ListOfSubstrates>
        <ListOfProducts>
          <Product metabolite="Metabolite_1008" stoichiometry="1"/>
          <Product metabolite="Metabolite_1012" stoichiometry="1"/>
          <Product metabolite="Metabolite_1014" stoichiometry="3"/>
        </ListOfProducts>
        <ListOfConstants>
          <Constant key="Parameter_1049" name="k1" value="1"/>
        </ListOfConstants>
        <KineticLaw function="Function_1000" unitType="Default" scalingCompartment="CN=Root,Model=screen,Vector=Compartments[cell]">
          <ListOfCallParameters>
            <CallParameter functionParameter="FunctionParameter_1001">
              <SourceParameter reference="ModelValue_1031"/>
            </CallParameter>
            <CallParameter functionParameter="FunctionParameter_1002">
              <SourceParameter reference="Metabolite_1018"/>
              <SourceParameter reference="Metabolite_1018"/>
            </CallParameter>
          </ListOfCallParameters>
        </KineticLaw>
      </Reaction>
    </ListOfReactions>
    <ListOfModelParameterSets activeSet="ModelParameterSet_1050">
      <ModelParameterSet key="ModelParameterSet_1050" name="Initial State">
        <ModelParameterGroup cn="String=Initial Time" type="Group">
          <ModelParameter cn="CN=Root,Model=screen" value="0" type="Model" simulationType="time"/>
        </ModelParameterGroup>
        <ModelParameterGroup cn="String=Initial Compartment Sizes" type="Group">
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell]" value="1" type="Compartment" simulationType="fixed"/>
        </ModelParameterGroup>
        <ModelParameterGroup cn="String=Initial Species Values" type="Group">
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[x_0_pos]" value="6.0221417899999999e+23" type="Species" simulationType="reactions">
            <InitialExpression>
              if(&lt;CN=Root,Model=screen,Vector=Values[dose (mg)],Reference=InitialValue> gt 0,&lt;CN=Root,Model=screen,Vector=Values[dose (mg)],Reference=InitialValue>,0)
            </InitialExpression>
          </ModelParameter>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[x_1_pos]" value="0" type="Species" simulationType="reactions">
            <InitialExpression>
              if(&lt;CN=Root,Model=screen,Vector=Values[größe],Reference=InitialValue> gt 0,&lt;CN=Root,Model=screen,Vector=Values[größe],Reference=InitialValue>,0)
            </InitialExpression>
          </ModelParameter>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[x_1_neg]" value="1.204428358e+24" type="Species" simulationType="reactions">
            <InitialExpression>
              if(&lt;CN=Root,Model=screen,Vector=Values[größe],Reference=InitialValue> lt 0,-&lt;CN=Root,Model=screen,Vector=Values[größe],Reference=InitialValue>,0)
            </InitialExpression>
          </ModelParameter>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[M_0]" value="3.0110708949999999e+23" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[I_0_neg]" value="0" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[M_1]" value="0" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[I_1_neg]" value="0" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[y_0_pos]" value="3.0110708949999999e+23" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[y_0_neg]" value="0" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[y_1_pos]" value="3.0110708949999999e+23" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[y_1_neg]" value="0" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[R_x_0_0_pos]" value="0" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[R_x_0_1_pos]" value="0" type="Species" simulationType="reactions"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Compartments[cell],Vector=Metabolites[R_x_0_2_pos]" value="0" type="Species" simulationType="reactions"/>
        </ModelParameterGroup>
        <ModelParameterGroup cn="String=Initial Global Quantities" type="Group">
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[dose (mg)]" value="1" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[größe]" value="-2" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[lowest_x_0]" value="0" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[lowest_x_1]" value="-3" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[highest_x_1]" value="3" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[k_0]" value="2.5" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[k_1]" value="2.5" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[k_2]" value="2.5" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[k_3]" value="2.5" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[k_4]" value="2.5" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[k_5]" value="2.5" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[k_6]" value="2.5" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[k_7]" value="2.5" type="ModelValue" simulationType="fixed"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[low]" value="0.5" type="ModelValue" simulationType="assignment"/>
          <ModelParameter cn="CN=Root,Model=screen,Vector=Values[high]" value="0.5" type="ModelValue" simulationType="assignment"/>
        </ModelParameterGroup>
        <ModelParameterGroup cn="String=Kinetic Parameters" type="Group">
          <ModelParameterGroup cn="CN=Root,Model=screen,Vector=Reactions[r_0]" type="Reaction">
            <ModelParameter cn="CN=Root,Model=screen,Vector=Reactions[r_0],ParameterGroup=Parameters,Parameter=k1" value="2.5" type="ReactionParameter" simulationType="assignment">
              <InitialExpression>
                &lt;CN=Root,Model=screen,Vector=Values[k_0],Reference=InitialValue>
              </InitialExpression>
            </ModelParameter>
          </ModelParameterGroup>
          <ModelParameterGroup cn="CN=Root,Model=screen,Vector=Reactions[r_1]" type="Reaction">
            <ModelParameter cn="CN=Root,Model=screen,Vector=Reactions[r_1],ParameterGroup=Parameters,Parameter=k1" value="2.5" type="ReactionParameter" simulationType="assignment">
              <InitialExpression>
                &lt;CN=Root,Model=screen,Vector=Values[k_1],Reference=InitialValue>
              </InitialExpression>
            </ModelParameter>
          </ModelParameterGroup>
          <ModelParameterGroup cn="CN=Root,Model=screen,Vector=Reactions[r_2]" type="Reaction">
            <ModelParameter cn="CN=Root,Model=screen,Vector=Reactions[r_2],ParameterGroup=Parameters,Parameter=k1" value="2.5" type="ReactionParameter" simulationType="assignment">
              <InitialExpression>
                &lt;CN=Root,Model=screen,Vector=Values[k_2],Reference=InitialValue>
              </InitialExpression>
            </ModelParameter>
          </ModelParameterGroup>
          <ModelParameterGroup cn="CN=Root,Model=screen,Vector=Reactions[r_3]" type="Reaction">
            <ModelParameter cn="CN=Root,Model=screen,Vector=Reactions[r_3],ParameterGroup=Parameters,Parameter=k1" value="2.5" type="ReactionParameter" simulationType="assignment">
              <InitialExpression>
                &lt;CN=Root,Model=screen,Vector=Values[k_3],Reference=InitialValue>
              </InitialExpression>
            </ModelParameter>
          </ModelParameterGroup>
          <ModelParameterGroup cn="CN=Root,Model=screen,Vector=Reactions[r_4]" type="Reaction">
            <ModelParameter cn="CN=Root,Model=screen,Vector=Reactions[r_4],ParameterGroup=Parameters,Parameter=k1" value="2.5" type="ReactionParameter" simulationType="assignment">
              <InitialExpression>
                &lt;CN=Root,Model=screen,Vector=Values[k_4],Reference=InitialValue>
              </InitialExpression>
            </ModelParameter>
          </ModelParameterGroup>
          <ModelParameterGroup cn="CN=Root,Model=screen,Vector=Reactions[r_5]" type="Reaction">
            <ModelParameter cn="CN=Root,Model=screen,Vector=Reactions[r_5],ParameterGroup=Parameters,Parameter=k1" value="2.5" type="ReactionParameter" simulationType="assignment">
              <InitialExpression>
                &lt;CN=Root,Model=screen,Vector=Values[k_5],Reference=InitialValue>
              </InitialExpression>
            </ModelParameter>
          </ModelParameterGroup>
          <ModelParameterGroup cn="CN=Root,Model=screen,Vector=Reactions[r_6]" type="Reaction">
            <ModelParameter cn="CN=Root,Model=screen,Vector=Reactions[r_6],ParameterGroup=Parameters,Parameter=k1" value="2.5" type="ReactionParameter" simulationType="assignment">
              <InitialExpression>
                &lt;CN=Root,Model=screen,Vector=Values[k_6],Reference=InitialValue>
              </InitialExpression>
            </ModelParameter>
          </ModelParameterGroup>
          <ModelParameterGroup cn="CN=Root,Model=screen,Vector=Reactions[r_7]" type="Reaction">
            <ModelParameter cn="CN=Root,Model=screen,Vector=Reactions[r_7],ParameterGroup=Parameters,Parameter=k1" value="2.5" type="ReactionParameter" simulationType="assignment">
              <InitialExpression>
                &lt;CN=Root,Model=screen,Vector=Values[k_7],Reference=InitialValue>
              </InitialExpression>
            </ModelParameter>
          </ModelParameterGroup>
        </ModelParameterGroup>
      </ModelParameterSet>
    </ListOfModelParameterSets>
    <StateTemplate>
      <StateTemplateVariable objectReference="Model_1003"/>
      <StateTemplateVariable objectReference="Metabolite_1014"/>
      <StateTemplateVariable objectReference="Metabolite_1015"/>
      <StateTemplateVariable objectReference="Metabolite_1013"/>
      <StateTemplateVariable objectReference="Metabolite_1017"/>
      <StateTemplateVariable objectReference="Metabolite_1016"/>
      <StateTemplateVariable objectReference="Metabolite_1012"/>
      <StateTemplateVariable objectReference="Metabolite_1018"/>
      <StateTemplateVariable objectReference="Metabolite_1009"/>
      <StateTemplateVariable objectReference="Metabolite_1007"/>
      <StateTemplateVariable objectReference="Metabolite_1005"/>
      <StateTemplateVariable objectReference="Metabolite_1006"/>
      <StateTemplateVariable objectReference="Metabolite_1010"/>
      <StateTemplateVariable objectReference="Metabolite_1008"/>
      <StateTemplateVariable objectReference="Metabolite_1011"/>
      <StateTemplateVariable objectReference="ModelValue_1032"/>
      <StateTemplateVariable objectReference="ModelValue_1033"/>
      <StateTemplateVariable objectReference="Compartment_1004"/>
      <StateTemplateVariable objectReference="ModelValue_1019"/>
      <StateTemplateVariable objectReference="ModelValue_1020"/>
      <StateTemplateVariable objectReference="ModelValue_1021"/>
      <StateTemplateVariable objectReference="ModelValue_1022"/>
      <StateTemplateVariable objectReference="ModelValue_1023"/>
      <StateTemplateVariable objectReference="ModelValue_1024"/>
      <StateTemplateVariable objectReference="ModelValue_1025"/>
      <StateTemplateVariable objectReference="ModelValue_1026"/>
      <StateTemplateVariable objectReference="ModelValue_1027"/>
      <StateTemplateVariable objectReference="ModelValue_1028"/>
      <StateTemplateVariable objectReference="ModelValue_1029"/>
      <StateTemplateVariable objectReference="ModelValue_1030"/>
      <StateTemplateVariable objectReference="ModelValue_1031"/>
    </StateTemplate>
    <InitialState type="initialState">
      0 3.0110708949999999e+23 0 0 0 0 3.0110708949999999e+23 0 0 1.204428358e+24 6.0221417899999999e+23 0 0 3.0110708949999999e+23 0 0.5 0.5 1 1 -2 0 -3 3 2.5 2.5 2.5 2.5 2.5 2.5 2.5 2.5 
    </InitialState>
  </Model>
  <ListOfTasks>
    <Task key="Task_1051" name="Steady-State" type="steadyState" scheduled="false" updateModel="false">
      <Report reference="Report_1065" target="" append="1" confirmOverwrite="1"/>
      <Problem>
        <Parameter name="JacobianRequested" type="bool" value="1"/>
        <Parameter name="StabilityAnalysisRequested" type="bool" value="1"/>
      </Problem>
      <Method name="Enhanced Newton" type="EnhancedNewton">
        <Parameter name="Resolution" type="unsignedFloat" value="1.0000000000000001e-09"/>
        <Parameter name="Derivation Factor" type="unsignedFloat" value="0.001"/>
        <Parameter name="Use Newton" type="bool" value="1"/>
        <Parameter name="Use Integration" type="bool" value="1"/>
        <Parameter name="Use Back Integration" type="bool" value="0"/>
        <Parameter name="Accept Negative Concentrations" type="bool" value="0"/>
        <Parameter name="Iteration Limit" type="unsignedInteger" value="50"/>
        <Parameter name="Maximum duration for forward integration" type="unsignedFloat" value="1000000000"/>
        <Parameter name="Maximum duration for backward integration" type="unsignedFloat" value="1000000"/>
        <Parameter name="Target Criterion" type="string" value="Distance and Rate"/>
      </Method>
    </Task>
    <Task key="Task_1052" name="Time-Course" type="timeCourse" scheduled="true" updateModel="false">
      <Report reference="Report_1066" target="" append="1" confirmOverwrite="1"/>
      <Problem>
        <Parameter name="AutomaticStepSize" type="bool" value="0"/>
        <Parameter name="StepNumber" type="unsignedInteger" value="400"/>
        <Parameter name="StepSize" type="float" value="2500"/>
        <Parameter name="Duration" type="float" value="1000000"/>
        <Parameter name="TimeSeriesRequested" type="bool" value="1"/>
        <Parameter name="OutputStartTime" type="float" value="0"/>
        <Parameter name="Output Event" type="bool" value="0"/>
        <Parameter name="Start in Steady State" type="bool" value="0"/>
        <Parameter name="Use Values" type="bool" value="1"/>
        <Parameter name="Values" type="string" value="0.0 0.001 0.001053310445370937 0.0011094628943275218 0.001168608855346651 0.0012309079138896018 0.001296528162989669 0.001365646656794611 0.0014384498882876629 0.001515134292476053 0.0015959067764047309 0.0016809852774253638 0.0017705993512268981 0.001864990791214298 0.0019644142809066285 0.00206913808111479 0.002179444753752986 0.0022956319242369095 0.0024180130845257207 0.00254691843897454 0.0026826957952797246 0.002825711502920827 0.002976351441631319 0.0031350220625651153 0.0033021514849681756 0.00347819065131413 0.003663614544020716 0.003858923467029903 0.0040646443957096275 0.004281332398719396 0.004509572135676145 0.004749979434661412 0.005003202953826004 0.005269925931575657 0.005550868030059805 0.005846787276937589 0.006158482110660267 0.006486793534788508 0.006832607387157405 0.0071968567300115215 0.007580524367559262 0.007984645497739086 0.008410310505352604 0.008858667904100823 0.009330927435461664 0.00982836333277003 0.010352317759307382 0.010904204429677527 0.01148551242423938 0.012097810206889013 0.012742749857031334 0.01342207152716012 0.014137608138073606 0.014891290324394095 0.01568515164373547 0.0165213340635737 0.01740209374062485 0.018329807108324356 0.019306977288832496 0.020336240846866725 0.021420374903583842 0.02256230462970634 0.02376511113811074 0.025032039797173253 0.026366508987303583 0.02777211932429355 0.029252663374366446 0.030812135887140022 0.032454744574113306 0.03418492146175929 0.03600733484985618 0.0379269019073225 0.0399488019395417 0.04207849036297403 0.04432171342476086 0.0466845237070379 0.049173296457790186 0.0517947467923121 0.05455594781168517 0.05746434968715974 0.06052779976193349 0.06375456372456506 0.06715334791115142 0.07073332279644438 0.07450414773728913 0.07847599703514611 0.08265958738801808 0.08706620680585127 0.0917077450674293 0.09659672580093832 0.10174634027476064 0.10717048298967104 0.11288378916846883 0.118901674244199 0.1252403754535073 0.13191699564735718 0.13894954943731375 0.14635701180190797 0.1541593692842272 0.1623776739188721 0.17103410003378397 0.18015200408020238 0.18975598765218504 0.19987196386572506 0.2105272272765707 0.22175052752539318 0.23357214690901212 0.2460239820869775 0.25913963014396574 0.2729544792402007 0.287505804094488 0.3028328665574946 0.31897702154663216 0.3359818286283781 0.3538931695490988 0.3727593720314938 0.3926313401706836 0.4135626917817706 0.4356099030694608 0.4588324610100845 0.4832930238571752 0.5090575902036681 0.5361956770568816 0.5647805074067551 0.5948892077934331 0.6266030164072656 0.6600075022827095 0.6951927961775606 0.7322538337604534 0.7712906117627992 0.8124084577862966 0.8557183144940002 0.9013370389517429 0.949387717927582 1.0 1.053310445370937 1.1094628943275218 1.168608855346651 1.2309079138896017 1.2965281629896677 1.3656466567946097 1.438449888287663 1.515134292476053 1.595906776404731 1.6809852774253637 1.770599351226898 1.8649907912142962 1.9644142809066267 2.069138081114788 2.1794447537529833 2.2956319242369094 2.4180130845257204 2.54691843897454 2.6826957952797246 2.825711502920827 2.976351441631316 3.1350220625651124 3.3021514849681757 3.4781906513141303 3.663614544020716 3.858923467029903 4.064644395709628 4.281332398719392 4.5095721356761445 4.749979434661408 5.003202953825999 5.269925931575656 5.550868030059805 5.846787276937589 6.158482110660261 6.486793534788508 6.832607387157398 7.196856730011514 7.580524367559261 7.984645497739087 8.410310505352605 8.858667904100823 9.330927435461664 9.82836333277002 10.352317759307377 10.904204429677526 11.485512424239369 12.097810206889013 12.742749857031322 13.422071527160119 14.137608138073613 14.891290324394086 15.685151643735479 16.521334063573686 17.40209374062485 18.32980710832434 19.306977288832496 20.3362408468667 21.42037490358383 22.56230462970635 23.76511113811073 25.032039797173255 26.366508987303554 27.772119324293552 29.252663374366417 30.812135887140023 32.454744574113256 34.184921461759274 36.0073348498562 37.92690190732246 39.9488019395417 42.07849036297398 44.32171342476086 46.68452370703785 49.17329645779016 51.794746792312125 54.555947811685144 57.46434968715974 60.52779976193343 63.75456372456507 67.15334791115134 70.73332279644438 74.50414773728917 78.47599703514607 82.65958738801812 87.06620680585118 91.70774506742931 96.59672580093823 101.74634027476063 107.17048298967093 112.88378916846884 118.90167424419899 125.24037545350718 131.91699564735717 138.9495494373136 146.357011801908 154.15936928422704 162.3776739188721 171.03410003378377 180.15200408020237 189.75598765218504 199.87196386572487 210.5272272765707 221.75052752539295 233.57214690901213 246.02398208697727 259.13963014396575 272.9544792402007 287.50580409448776 302.8328665574946 318.9770215466318 335.9818286283781 353.89316954909845 372.7593720314938 392.631340170684 413.5626917817706 435.6099030694608 458.83246101008405 483.2930238571752 509.05759020366764 536.1956770568817 564.7805074067546 594.8892077934331 626.6030164072656 660.0075022827089 695.1927961775606 732.2538337604526 771.2906117627992 812.4084577862958 855.7183144940002 901.337038951742 949.387717927582 1000.0 1053.310445370936 1109.4628943275218 1168.6088553466498 1230.9079138896018 1296.5281629896663 1365.6466567946097 1438.449888287663 1515.1342924760513 1595.906776404731 1680.985277425362 1770.599351226898 1864.9907912142944 1964.4142809066266 2069.13808111479 2179.4447537529836 2295.6319242369095 2418.013084525718 2546.91843897454 2682.695795279722 2825.711502920827 2976.3514416313133 3135.0220625651123 3302.1514849681753 3478.1906513141266 3663.614544020716 3858.9234670298993 4064.6443957096276 4281.332398719387 4509.572135676144 4749.979434661403 5003.202953825999 5269.925931575656 5550.8680300598 5846.787276937589 6158.482110660255 6486.793534788508 6832.607387157392 7196.856730011514 7580.524367559261 7984.645497739079 8410.310505352605 8858.667904100814 9330.927435461663 9828.36333277001 10352.317759307378 10904.204429677526 11485.512424239369 12097.810206889013 12742.749857031322 13422.07152716012 14137.608138073585 14891.290324394087 15685.151643735446 16521.334063573686 17402.09374062485 18329.807108324338 19306.977288832495 20336.2408468667 21420.37490358383 22562.304629706305 23765.11113811073 25032.0397971732 26366.508987303554 27772.11932429355 29252.663374366417 30812.135887140023 32454.744574113258 34184.92146175927 36007.334849856124 37926.90190732246 39948.80193954171 42078.490362973986 44321.713424760856 46684.52370703785 49173.29645779016 51794.74679231202 54555.947811685146 57464.34968715974 60527.79976193343 63754.563724565065 67153.34791115134 70733.32279644438 74504.14773728902 78475.99703514607 82659.58738801796 87066.20680585118 91707.7450674293 96596.72580093822 101746.34027476043 107170.48298967093 112883.78916846884 118901.67424419899 125240.37545350693 131916.9956473569 138949.5494373136 146357.01180190797 154159.36928422734 162377.67391887176 171034.1000337838 180152.00408020237 189755.98765218505 199871.96386572527 210527.22727657028 221750.52752539294 233572.14690901214 246023.98208697775 259139.6301439652 272954.4792402002 287505.80409448774 302832.86655749456 318977.02154663246 335981.8286283774 353893.1695490984 372759.3720314938 392631.340170684 413562.69178176974 435609.9030694599 458832.461010084 483293.0238571752 509057.59020366863 536195.6770568806 564780.5074067545 594889.2077934331 626603.0164072656 660007.5022827075 695192.7961775591 732253.8337604526 771290.6117627992 812408.4577862974 855718.3144939984 901337.038951742 949387.717927582 1000000.0"/>
      </Problem>
      <Method name="Deterministic (LSODA)" type="Deterministic(LSODA)">
        <Parameter name="Integrate Reduced Model" type="bool" value="0"/>
        <Parameter name="Relative Tolerance" type="unsignedFloat" value="1.0000000000000001e-09"/>
        <Parameter name="Absolute Tolerance" type="unsignedFloat" value="1.0000000000000001e-18"/>
        <Parameter name="Max Internal Steps" type="unsignedInteger" value="100000"/>
        <Parameter name="Max Internal Step Size" type="unsignedFloat" value="0"/>
      </Method>
    </Task>
    <Task key="Task_1053" name="Scan" type="scan" scheduled="false" updateModel="false">
      <Problem>
        <Parameter name="Subtask" type="unsignedInteger" value="1"/>
        <ParameterGroup name="ScanItems">
        </ParameterGroup>
        <Parameter name="Subtask Output" type="string" value="subTaskDuring"/>
        <Parameter name="Adjust initial conditions" type="bool" value="0"/>
        <Parameter name="Continue on Error" type="bool" value="0"/>
      </Problem>
      <Method name="Scan Framework" type="ScanFramework">
      </Method>
    </Task>
    <Task key="Task_1054" name="Elementary Flux Modes" type="fluxMode" scheduled="false" updateModel="false">
      <Report reference="Report_1067" target="" append="1" confirmOverwrite="1"/>
      <Problem>
      </Problem>
      <Method name="EFM Algorithm" type="EFMAlgorithm">
      </Method>
    </Task>
    <Task key="Task_1055" name="Optimization" type="optimization" scheduled="false" updateModel="false">
      <Report reference="Report_1068" target="" append="1" confirmOverwrite="1"/>
      <Problem>
        <Parameter name="Subtask" type="cn" value="CN=Root,Vector=TaskList[Steady-State]"/>
        <ParameterText name="ObjectiveExpression" type="expression">
          
        </ParameterText>
        <Parameter name="Maximize" type="bool" value="0"/>
        <Parameter name="Randomize Start Values" type="bool" value="0"/>
        <Parameter name="Calculate Statistics" type="bool" value="1"/>
        <Parameter name="Create Parameter Sets" type="bool" value="0"/>
        <ParameterGroup name="OptimizationItemList">
        </ParameterGroup>
        <ParameterGroup name="OptimizationConstraintList">
        </ParameterGroup>
        <Parameter name="DisplayPopulations" type="bool" value="0"/>
      </Problem>
      <Method name="Random Search" type="RandomSearch">
        <Parameter name="Log Verbosity" type="unsignedInteger" value="0"/>
        <Parameter name="Number of Iterations" type="unsignedInteger" value="100000"/>
        <Parameter name="Random Number Generator" type="unsignedInteger" value="1"/>
        <Parameter name="Seed" type="unsignedInteger" value="0"/>
      </Method>
    </Task>
    <Task key="Task_1056" name="Parameter Estimation" type="parameterFitting" scheduled="false" updateModel="false">
      <Report reference="Report_1069" target="" append="1" confirmOverwrite="1"/>
      <Problem>
        <Parameter name="Maximize" type="bool" value="0"/>
        <Parameter name="Randomize Start Values" type="bool" value="0"/>
        <Parameter name="Calculate Statistics" type="bool" value="1"/>
        <Parameter name="Create Parameter Sets" type="bool" value="0"/>
        <ParameterGroup name="OptimizationItemList">
        </ParameterGroup>
        <ParameterGroup name="OptimizationConstraintList">
        </ParameterGroup>
        <Parameter name="DisplayPopulations" type="bool" value="0"/>
        <Parameter name="Steady-State" type="cn" value="CN=Root,Vector=TaskList[Steady-State]"/>
        <Parameter name="Time-Course" type="cn" value="CN=Root,Vector=TaskList[Time-Course]"/>
        <Parameter name="Use Time Sens" type="bool" value="0"/>
        <Parameter name="Time-Sens" type="cn" value=""/>
        <ParameterGroup name="Experiment Set">
        </ParameterGroup>
        <ParameterGroup name="Validation Set">
          <Parameter name="Weight" type="unsignedFloat" value="1"/>
          <Parameter name="Threshold" type="unsignedInteger" value="5"/>
        </ParameterGroup>
      </Problem>
      <Method name="Evolutionary Programming" type="EvolutionaryProgram">
        <Parameter name="Log Verbosity" type="unsignedInteger" value="0"/>
        <Parameter name="Number of Generations" type="unsignedInteger" value="200"/>
        <Parameter name="Population Size" type="unsignedInteger" value="20"/>
        <Parameter name="Random Number Generator" type="unsignedInteger" value="1"/>
        <Parameter name="Seed" type="unsignedInteger" value="0"/>
        <Parameter name="Stop after # Stalled Generations" type="unsignedInteger" value="0"/>
      </Method>
    </Task>
    <Task key="Task_1057" name="Metabolic Control Analysis" type="metabolicControlAnalysis" scheduled="false" updateModel="false">
      <Report reference="Report_1070" target="" append="1" confirmOverwrite="1"/>
      <Problem>
        <Parameter name="Steady-State" type="key" value="Task_1051"/>
      </Problem>
      <Method name="MCA Method (Reder)" type="MCAMethod(Reder)">
        <Parameter name="Modulation Factor" type="unsignedFloat" value="1.0000000000000001e-09"/>
        <Parameter name="Use Reder" type="bool" value="1"/>
        <Parameter name="Use Smallbone" type="bool" value="1"/>
      </Method>
    </Task>
    <Task key="Task_1058" name="Lyapunov Exponents" type="lyapunovExponents" scheduled="false" updateModel="false">
      <Report reference="Report_1071" target="" append="1" confirmOverwrite="1"/>
      <Problem>
        <Parameter name="ExponentNumber" type="unsignedInteger" value="3"/>
        <Parameter name="DivergenceRequested" type="bool" value="1"/>
        <Parameter name="TransientTime" type="float" value="0"/>
      </Problem>
      <Method name="Wolf Method" type="WolfMethod">
        <Parameter name="Orthonormalization Interval" type="unsignedFloat" value="1"/>
        <Parameter name="Overall time" type="unsignedFloat" value="1000"/>
        <Parameter name="Relative Tolerance" type="unsignedFloat" value="9.9999999999999995e-07"/>
        <Parameter name="Absolute Tolerance" type="unsignedFloat" value="9.9999999999999998e-13"/>
        <Parameter name="Max Internal Steps" type="unsignedInteger" value="10000"/>
      </Method>
    </Task>
    <Task key="Task_1059" name="Time Scale Separation Analysis" type="timeScaleSeparationAnalysis" scheduled="false" updateModel="false">
      <Report reference="Report_1072" target="" append="1" confirmOverwrite="1"/>
      <Problem>
        <Parameter name="StepNumber" type="unsignedInteger" value="100"/>
        <Parameter name="StepSize" type="float" value="0.01"/>
        <Parameter name="Duration" type="float" value="1"/>
        <Parameter name="TimeSeriesRequested" type="bool" value="1"/>
        <Parameter name="OutputStartTime" type="float" value="0"/>
      </Problem>
      <Method name="ILDM (LSODA,Deuflhard)" type="TimeScaleSeparation(ILDM,Deuflhard)">
        <Parameter name="Deuflhard Tolerance" type="unsignedFloat" value="0.0001"/>
      </Method>
    </Task>
    <Task key="Task_1060" name="Sensitivities" type="sensitivities" scheduled="false" updateModel="false">
      <Report reference="Report_1073" target="" append="1" confirmOverwrite="1"/>
      <Problem>
        <Parameter name="SubtaskType" type="unsignedInteger" value="1"/>
        <ParameterGroup name="TargetFunctions">
          <Parameter name="SingleObject" type="cn" value=""/>
          <Parameter name="ObjectListType" type="unsignedInteger" value="7"/>
        </ParameterGroup>
        <ParameterGroup name="ListOfVariables">
          <ParameterGroup name="Variables">
            <Parameter name="SingleObject" type="cn" value=""/>
            <Parameter name="ObjectListType" type="unsignedInteger" value="41"/>
          </ParameterGroup>
          <ParameterGroup name="Variables">
            <Parameter name="SingleObject" type="cn" value=""/>
            <Parameter name="ObjectListType" type="unsignedInteger" value="0"/>
          </ParameterGroup>
        </ParameterGroup>
      </Problem>
      <Method name="Sensitivities Method" type="SensitivitiesMethod">
        <Parameter name="Delta factor" type="unsignedFloat" value="0.001"/>
        <Parameter name="Delta minimum" type="unsignedFloat" value="9.9999999999999998e-13"/>
      </Method>
    </Task>
    <Task key="Task_1061" name="Moieties" type="moieties" scheduled="false" updateModel="false">
      <Report reference="Report_1074" target="" append="1" confirmOverwrite="1"/>
      <Problem>
      </Problem>
      <Method name="Householder Reduction" type="Householder">
      </Method>
    </Task>
    <Task key="Task_1062" name="Cross Section" type="crosssection" scheduled="false" updateModel="false">
      <Problem>
        <Parameter name="AutomaticStepSize" type="bool" value="0"/>
        <Parameter name="StepNumber" type="unsignedInteger" value="100"/>
        <Parameter name="StepSize" type="float" value="0.01"/>
        <Parameter name="Duration" type="float" value="1"/>
        <Parameter name="TimeSeriesRequested" type="bool" value="1"/>
        <Parameter name="OutputStartTime" type="float" value="0"/>
        <Parameter name="Output Event" type="bool" value="0"/>
        <Parameter name="Start in Steady State" type="bool" value="0"/>
        <Parameter name="Use Values" type="bool" value="0"/>
        <Parameter name="Values" type="string" value=""/>
        <Parameter name="LimitCrossings" type="bool" value="0"/>
        <Parameter name="NumCrossingsLimit" type="unsignedInteger" value="0"/>
        <Parameter name="LimitOutTime" type="bool" value="0"/>
        <Parameter name="LimitOutCrossings" type="bool" value="0"/>
        <Parameter name="PositiveDirection" type="bool" value="1"/>
        <Parameter name="NumOutCrossingsLimit" type="unsignedInteger" value="0"/>
        <Parameter name="LimitUntilConvergence" type="bool" value="0"/>
        <Parameter name="ConvergenceTolerance" type="float" value="9.9999999999999995e-07"/>
        <Parameter name="Threshold" type="float" value="0"/>
        <Parameter name="DelayOutputUntilConvergence" type="bool" value="0"/>
        <Parameter name="OutputConvergenceTolerance" type="float" value="9.9999999999999995e-07"/>
        <ParameterText name="TriggerExpression" type="expression">
          
        </ParameterText>
        <Parameter name="SingleVariable" type="cn" value=""/>
      </Problem>
      <Method name="Deterministic (LSODA)" type="Deterministic(LSODA)">
        <Parameter name="Integrate Reduced Model" type="bool" value="0"/>
        <Parameter name="Relative Tolerance" type="unsignedFloat" value="9.9999999999999995e-07"/>
        <Parameter name="Absolute Tolerance" type="unsignedFloat" value="9.9999999999999998e-13"/>
        <Parameter name="Max Internal Steps" type="unsignedInteger" value="100000"/>
        <Parameter name="Max Internal Step Size" type="unsignedFloat" value="0"/>
      </Method>
    </Task>
    <Task key="Task_1063" name="Linear Noise Approximation" type="linearNoiseApproximation" scheduled="false" updateModel="false">
      <Report reference="Report_1075" target="" append="1" confirmOverwrite="1"/>
      <Problem>
        <Parameter name="Steady-State" type="key" value="Task_1051"/>
      </Problem>
      <Method name="Linear Noise Approximation" type="LinearNoiseApproximation">
      </Method>
    </Task>
    <Task key="Task_1064" name="Time-Course Sensitivities" type="timeSensitivities" scheduled="false" updateModel="false">
      <Problem>
        <Parameter name="AutomaticStepSize" type="bool" value="0"/>
        <Parameter name="StepNumber" type="unsignedInteger" value="100"/>
        <Parameter name="StepSize" type="float" value="0.01"/>
        <Parameter name="Duration" type="float" value="1"/>
        <Parameter name="TimeSeriesRequested" type="bool" value="1"/>
        <Parameter name="OutputStartTime" type="float" value="0"/>
        <Parameter name="Output Event" type="bool" value="0"/>
        <Parameter name="Start in Steady State" type="bool" value="0"/>
        <Parameter name="Use Values" type="bool" value="0"/>
        <Parameter name="Values" type="string" value=""/>
        <ParameterGroup name="ListOfParameters">
        </ParameterGroup>
        <ParameterGroup name="ListOfTargets">
        </ParameterGroup>
      </Problem>
      <Method name="LSODA Sensitivities" type="Sensitivities(LSODA)">
        <Parameter name="Integrate Reduced Model" type="bool" value="0"/>
        <Parameter name="Relative Tolerance" type="unsignedFloat" value="9.9999999999999995e-07"/>
        <Parameter name="Absolute Tolerance" type="unsignedFloat" value="9.9999999999999998e-13"/>
        <Parameter name="Max Internal Steps" type="unsignedInteger" value="10000"/>
        <Parameter name="Max Internal Step Size" type="unsignedFloat" value="0"/>
      </Method>
    </Task>
  </ListOfTasks>
  <ListOfReports>
    <Report key="Report_1065" name="Steady-State" taskType="steadyState" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Footer>
        <Object cn="CN=Root,Vector=TaskList[Steady-State]"/>
      </Footer>
    </Report>
    <Report key="Report_1066" name="Time-Course" taskType="timeCourse" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Header>
        <Object cn="CN=Root,Vector=TaskList[Time-Course],Object=Description"/>
      </Header>
      <Footer>
        <Object cn="CN=Root,Vector=TaskList[Time-Course],Object=Result"/>
      </Footer>
    </Report>
    <Report key="Report_1067" name="Elementary Flux Modes" taskType="fluxMode" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Footer>
        <Object cn="CN=Root,Vector=TaskList[Elementary Flux Modes],Object=Result"/>
      </Footer>
    </Report>
    <Report key="Report_1068" name="Optimization" taskType="optimization" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Header>
        <Object cn="CN=Root,Vector=TaskList[Optimization],Object=Description"/>
        <Object cn="String=\[Function Evaluations\]"/>
        <Object cn="Separator=&#x09;"/>
        <Object cn="String=\[Best Value\]"/>
        <Object cn="Separator=&#x09;"/>
        <Object cn="String=\[Best Parameters\]"/>
      </Header>
      <Body>
        <Object cn="CN=Root,Vector=TaskList[Optimization],Problem=Optimization,Reference=Function Evaluations"/>
        <Object cn="Separator=&#x09;"/>
        <Object cn="CN=Root,Vector=TaskList[Optimization],Problem=Optimization,Reference=Best Value"/>
        <Object cn="Separator=&#x09;"/>
        <Object cn="CN=Root,Vector=TaskList[Optimization],Problem=Optimization,Reference=Best Parameters"/>
      </Body>
      <Footer>
        <Object cn="String=&#x0a;"/>
        <Object cn="CN=Root,Vector=TaskList[Optimization],Object=Result"/>
      </Footer>
    </Report>
    <Report key="Report_1069" name="Parameter Estimation" taskType="parameterFitting" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Header>
        <Object cn="CN=Root,Vector=TaskList[Parameter Estimation],Object=Description"/>
        <Object cn="String=\[Function Evaluations\]"/>
        <Object cn="Separator=&#x09;"/>
        <Object cn="String=\[Best Value\]"/>
        <Object cn="Separator=&#x09;"/>
        <Object cn="String=\[Best Parameters\]"/>
      </Header>
      <Body>
        <Object cn="CN=Root,Vector=TaskList[Parameter Estimation],Problem=Parameter Estimation,Reference=Function Evaluations"/>
        <Object cn="Separator=&#x09;"/>
        <Object cn="CN=Root,Vector=TaskList[Parameter Estimation],Problem=Parameter Estimation,Reference=Best Value"/>
        <Object cn="Separator=&#x09;"/>
        <Object cn="CN=Root,Vector=TaskList[Parameter Estimation],Problem=Parameter Estimation,Reference=Best Parameters"/>
      </Body>
      <Footer>
        <Object cn="String=&#x0a;"/>
        <Object cn="CN=Root,Vector=TaskList[Parameter Estimation],Object=Result"/>
      </Footer>
    </Report>
    <Report key="Report_1070" name="Metabolic Control Analysis" taskType="metabolicControlAnalysis" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Header>
        <Object cn="CN=Root,Vector=TaskList[Metabolic Control Analysis],Object=Description"/>
      </Header>
      <Footer>
        <Object cn="String=&#x0a;"/>
        <Object cn="CN=Root,Vector=TaskList[Metabolic Control Analysis],Object=Result"/>
      </Footer>
    </Report>
    <Report key="Report_1071" name="Lyapunov Exponents" taskType="lyapunovExponents" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Header>
        <Object cn="CN=Root,Vector=TaskList[Lyapunov Exponents],Object=Description"/>
      </Header>
      <Footer>
        <Object cn="String=&#x0a;"/>
        <Object cn="CN=Root,Vector=TaskList[Lyapunov Exponents],Object=Result"/>
      </Footer>
    </Report>
    <Report key="Report_1072" name="Time Scale Separation Analysis" taskType="timeScaleSeparationAnalysis" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Header>
        <Object cn="CN=Root,Vector=TaskList[Time Scale Separation Analysis],Object=Description"/>
      </Header>
      <Footer>
        <Object cn="String=&#x0a;"/>
        <Object cn="CN=Root,Vector=TaskList[Time Scale Separation Analysis],Object=Result"/>
      </Footer>
    </Report>
    <Report key="Report_1073" name="Sensitivities" taskType="sensitivities" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Header>
        <Object cn="CN=Root,Vector=TaskList[Sensitivities],Object=Description"/>
      </Header>
      <Footer>
        <Object cn="String=&#x0a;"/>
        <Object cn="CN=Root,Vector=TaskList[Sensitivities],Object=Result"/>
      </Footer>
    </Report>
    <Report key="Report_1074" name="Moieties" taskType="moieties" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Header>
        <Object cn="CN=Root,Vector=TaskList[Moieties],Object=Description"/>
      </Header>
      <Footer>
        <Object cn="String=&#x0a;"/>
        <Object cn="CN=Root,Vector=TaskList[Moieties],Object=Result"/>
      </Footer>
    </Report>
    <Report key="Report_1075" name="Linear Noise Approximation" taskType="linearNoiseApproximation" separator="&#x09;" precision="6">
      <Comment>
        Automatically generated report.
      </Comment>
      <Header>
        <Object cn="CN=Root,Vector=TaskList[Linear Noise Approximation],Object=Description"/>
      </Header>
      <Footer>
        <Object cn="String=&#x0a;"/>
        <Object cn="CN=Root,Vector=TaskList[Linear Noise Approximation],Object=Result"/>
      </Footer>
    </Report>
  </ListOfReports>
  <ListOfPlots>
    <PlotSpecification name="Outputs" type="Plot2D" active="1" taskTypes="">
      <Parameter name="log X" type="bool" value="1"/>
      <Parameter name="log Y" type="bool" value="0"/>
      <ListOfPlotItems>
        <PlotItem name="low" type="Curve2D">
          <Parameter name="Line type" type="unsignedInteger" value="0"/>
          <Parameter name="Line subtype" type="unsignedInteger" value="0"/>
          <Parameter name="Line width" type="unsignedFloat" value="1.2"/>
          <Parameter name="Symbol subtype" type="unsignedInteger" value="0"/>
          <Parameter name="Color" type="string" value="auto"/>
          <Parameter name="Recording Activity" type="string" value="during"/>
          <ListOfChannels>
            <ChannelSpec cn="CN=Root,Model=screen,Reference=Time"/>
            <ChannelSpec cn="CN=Root,Model=screen,Vector=Values[low],Reference=Value"/>
          </ListOfChannels>
        </PlotItem>
        <PlotItem name="high" type="Curve2D">
          <Parameter name="Line type" type="unsignedInteger" value="0"/>
          <Parameter name="Line subtype" type="unsignedInteger" value="0"/>
          <Parameter name="Line width" type="unsignedFloat" value="1.2"/>
          <Parameter name="Symbol subtype" type="unsignedInteger" value="0"/>
          <Parameter name="Color" type="string" value="auto"/>
          <Parameter name="Recording Activity" type="string" value="during"/>
          <ListOfChannels>
            <ChannelSpec cn="CN=Root,Model=screen,Reference=Time"/>
            <ChannelSpec cn="CN=Root,Model=screen,Vector=Values[high],Reference=Value"/>
          </ListOfChannels>
        </PlotItem>
      </ListOfPlotItems>
    </PlotSpecification>
  </ListOfPlots>
  <GUI>
  </GUI>
  <SBMLReference file="sbml-relu.xml">
    <SBMLMap SBMLid="I_0_neg" COPASIkey="Metabolite_1009"/>
    <SBMLMap SBMLid="I_1_neg" COPASIkey="Metabolite_1011"/>
    <SBMLMap SBMLid="M_0" COPASIkey="Metabolite_1008"/>
    <SBMLMap SBMLid="M_1" COPASIkey="Metabolite_1010"/>
    <SBMLMap SBMLid="R_x_0_0_pos" COPASIkey="Metabolite_1016"/>
    <SBMLMap SBMLid="R_x_0_1_pos" COPASIkey="Metabolite_1017"/>
    <SBMLMap SBMLid="R_x_0_2_pos" COPASIkey="Metabolite_1018"/>
    <SBMLMap SBMLid="cell" COPASIkey="Compartment_1004"/>
    <SBMLMap SBMLid="highest_x_1" COPASIkey="ModelValue_1023"/>
    <SBMLMap SBMLid="k_0" COPASIkey="ModelValue_1024"/>
    <SBMLMap SBMLid="k_1" COPASIkey="ModelValue_1025"/>
    <SBMLMap SBMLid="k_2" COPASIkey="ModelValue_1026"/>
    <SBMLMap SBMLid="k_3" COPASIkey="ModelValue_1027"/>
    <SBMLMap SBMLid="k_4" COPASIkey="ModelValue_1028"/>
    <SBMLMap SBMLid="k_5" COPASIkey="ModelValue_1029"/>
    <SBMLMap SBMLid="k_6" COPASIkey="ModelValue_1030"/>
    <SBMLMap SBMLid="k_7" COPASIkey="ModelValue_1031"/>
    <SBMLMap SBMLid="lowest_x_0" COPASIkey="ModelValue_1021"/>
    <SBMLMap SBMLid="lowest_x_1" COPASIkey="ModelValue_1022"/>
    <SBMLMap SBMLid="r_0" COPASIkey="Reaction_1034"/>
    <SBMLMap SBMLid="r_1" COPASIkey="Reaction_1036"/>
    <SBMLMap SBMLid="r_2" COPASIkey="Reaction_1038"/>
    <SBMLMap SBMLid="r_3" COPASIkey="Reaction_1040"/>
    <SBMLMap SBMLid="r_4" COPASIkey="Reaction_1042"/>
    <SBMLMap SBMLid="r_5" COPASIkey="Reaction_1044"/>
    <SBMLMap SBMLid="r_6" COPASIkey="Reaction_1046"/>
    <SBMLMap SBMLid="r_7" COPASIkey="Reaction_1048"/>
    <SBMLMap SBMLid="x_0" COPASIkey="ModelValue_1019"/>
    <SBMLMap SBMLid="x_0_pos" COPASIkey="Metabolite_1005"/>
    <SBMLMap SBMLid="x_1" COPASIkey="ModelValue_1020"/>
    <SBMLMap SBMLid="x_1_neg" COPASIkey="Metabolite_1007"/>
    <SBMLMap SBMLid="x_1_pos" COPASIkey="Metabolite_1006"/>
    <SBMLMap SBMLid="y_0" COPASIkey="ModelValue_1032"/>
    <SBMLMap SBMLid="y_0_neg" COPASIkey="Metabolite_1013"/>
    <SBMLMap SBMLid="y_0_pos" COPASIkey="Metabolite_1012"/>
    <SBMLMap SBMLid="y_1" COPASIkey="ModelValue_1033"/>
    <SBMLMap SBMLid="y_1_neg" COPASIkey="Metabolite_1015"/>
    <SBMLMap SBMLid="y_1_pos" COPASIkey="Metabolite_1014"/>
  </SBMLReference>
  <ListOfUnitDefinitions>
    <UnitDefinition key="Unit_1076" name="meter" symbol="m">
      <Expression>
        m
      </Expression>
    </UnitDefinition>
    <UnitDefinition key="Unit_1077" name="second" symbol="s">
      <Expression>
        s
      </Expression>
    </UnitDefinition>
    <UnitDefinition key="Unit_1078" name="Avogadro" symbol="Avogadro">
      <Expression>
        Avogadro
      </Expression>
    </UnitDefinition>
    <UnitDefinition key="Unit_1079" name="dimensionless" symbol="1">
      <Expression>
        1
      </Expression>
    </UnitDefinition>
    <UnitDefinition key="Unit_1080" name="item" symbol="#">
      <Expression>
        #
      </Expression>
    </UnitDefinition>
    <UnitDefinition key="Unit_1081" name="liter" symbol="l">
      <Expression>
        0.001*m^3
      </Expression>
    </UnitDefinition>
    <UnitDefinition key="Unit_1082" name="mole" symbol="mol">
      <Expression>
        Avogadro*#
      </Expression>
    </UnitDefinition>
  </ListOfUnitDefinitions>
</COPASI>
