<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-06T19:07:23.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>CURLEW-4</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90003_90112_20260306T190723</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-12T20:18:14.371</TCA>
      <MISS_DISTANCE units="m">967.5</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">14681.6</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">413.6</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">-146.6</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-862.2</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">15.0</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-14458.6</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">2549.5</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>1.046e-80</COLLISION_PROBABILITY>
      <COLLISION_PROBABILITY_METHOD>FOSTER-1992</COLLISION_PROBABILITY_METHOD>
    </relativeMetadataData>
    <segment>
      <metadata>
        <OBJECT>OBJECT1</OBJECT>
        <OBJECT_DESIGNATOR>90003</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>CURLEW-4</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>PAYLOAD</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>NO</MANEUVERABLE>
        <REF_FRAME>ITRF</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-06T17:48:49.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-06T17:48:49.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>407</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">99.1</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.141</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 5 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5833.044025</X>
          <Y units="km">4102.766468</Y>
          <Z units="km">-842.316276</Z>
          <X_DOT units="km/s">-0.674266890</X_DOT>
          <Y_DOT units="km/s">0.556863455</Y_DOT>
          <Z_DOT units="km/s">7.389048520</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">4.866579598100e+01</CR_R>
          <CT_R units="m**2">-1.206313614557e+03</CT_R>
          <CT_T units="m**2">6.450204097418e+05</CT_T>
          <CN_R units="m**2">-5.081358777519e-09</CN_R>
          <CN_T units="m**2">4.257933564609e+01</CN_T>
          <CN_N units="m**2">4.565610608007e+01</CN_N>
          <CRDOT_R units="m**2/s">1.250941701931e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-6.687884257014e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">-4.419846930597e-02</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">6.934813396441e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-4.888177041065e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">5.872763644448e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">-5.124940718636e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-6.090086092401e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">4.990776498856e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-1.697485991527e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">5.203426691124e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-5.495265766307e-06</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-5.401293642135e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-6.262993041577e-10</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">4.919438894876e-05</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
    <segment>
      <metadata>
        <OBJECT>OBJECT2</OBJECT>
        <OBJECT_DESIGNATOR>90112</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>HALVARD 1 R/B</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>ROCKET BODY</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>NO</MANEUVERABLE>
        <REF_FRAME>ITRF</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-06T17:31:39.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-06T17:31:39.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>85</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.3</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.153</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 4 [m]</COMMENT>
          <MASS units="kg">1400</MASS>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5833.850930</X>
          <Y units="km">4102.292699</Y>
          <Z units="km">-842.562114</Z>
          <X_DOT units="km/s">2.652221702</X_DOT>
          <Y_DOT units="km/s">2.401360483</Y_DOT>
          <Z_DOT units="km/s">-6.791307602</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">4.169516255702e+02</CR_R>
          <CT_R units="m**2">5.416378242466e+02</CT_R>
          <CT_T units="m**2">4.290526056832e+06</CT_T>
          <CN_R units="m**2">3.257498919249e-08</CN_R>
          <CN_T units="m**2">-4.915779840778e+02</CN_T>
          <CN_N units="m**2">3.252305964159e+02</CN_N>
          <CRDOT_R units="m**2/s">-5.616145088216e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-4.447878093084e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">5.102418670453e-01</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">4.611443277833e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-4.294910563586e-01</CTDOT_R>
          <CTDOT_T units="m**2/s">3.900198425899e+00</CTDOT_T>
          <CTDOT_N units="m**2/s">-9.580964441588e-04</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-4.043177478330e-03</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">4.482052280790e-04</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">4.188533957493e-11</CNDOT_R>
          <CNDOT_T units="m**2/s">6.455599257848e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">6.338817566048e-04</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-6.700700845008e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">1.258209650488e-07</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">3.503969040986e-04</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
