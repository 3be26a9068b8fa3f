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
          <OBS_USED>407</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">99.1</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.141</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 5 [m]</COMMENT>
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
          <CR_R units="m**2">4.866579597875e+01</CR_R>
          <CT_R units="m**2">-1.206313613944e+03</CT_R>
          <CT_T units="m**2">6.450204097315e+05</CT_T>
          <CN_R units="m**2">-4.399796667403e-09</CN_R>
          <CN_T units="m**2">4.257933529054e+01</CN_T>
          <CN_N units="m**2">4.565610608007e+01</CN_N>
          <CRDOT_R units="m**2/s">1.250941701312e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-6.687884257006e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">-4.419846893748e-02</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">6.934813396535e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-4.888177040795e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">5.872763636859e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">-5.124941872507e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-6.090086084643e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">4.990776498565e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-7.731293060804e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">5.203430066458e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-5.495265647044e-06</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-5.401297142567e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-6.262938584615e-10</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">4.919438894956e-05</CNDOT_NDOT>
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
          <OBS_USED>85</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.3</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.153</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 4 [m]</COMMENT>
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
          <CR_R units="m**2">4.169516255685e+02</CR_R>
          <CT_R units="m**2">5.416378250220e+02</CT_R>
          <CT_T units="m**2">4.290526056832e+06</CT_T>
          <CN_R units="m**2">6.716409685976e-08</CN_R>
          <CN_T units="m**2">-4.915779841296e+02</CN_T>
          <CN_N units="m**2">3.252305964084e+02</CN_N>
          <CRDOT_R units="m**2/s">-5.616145095996e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-4.447878093028e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">5.102418670868e-01</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">4.611443277717e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-4.294910563183e-01</CTDOT_R>
          <CTDOT_T units="m**2/s">3.900198722436e+00</CTDOT_T>
          <CTDOT_N units="m**2/s">-9.580964595725e-04</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-4.043177785727e-03</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">4.482052286154e-04</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">5.329424128812e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">6.455597741406e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">6.338816980718e-04</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-6.700699268981e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">1.258209322313e-07</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">3.503969041951e-04</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
