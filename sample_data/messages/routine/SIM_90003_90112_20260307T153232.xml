<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-07T15:32:32.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>CURLEW-4</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90003_90112_20260307T153232</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-12T20:18:14.249</TCA>
      <MISS_DISTANCE units="m">724.9</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">14681.6</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">410.5</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">-99.6</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-589.1</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">15.0</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-14458.6</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">2549.5</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>2.725e-91</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-07T14:55:09.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-07T14:55:09.000</TIME_LASTOB_END>
          <OBS_USED>384</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">97.3</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.068</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 5 [m]</COMMENT>
        </additionalParameters>
        <stateVector>
          <X units="km">-5832.975077</X>
          <Y units="km">4102.700332</Y>
          <Z units="km">-843.105080</Z>
          <X_DOT units="km/s">-0.674942400</X_DOT>
          <Y_DOT units="km/s">0.557321561</Y_DOT>
          <Z_DOT units="km/s">7.388953087</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">4.189733462976e+01</CR_R>
          <CT_R units="m**2">-8.879087878125e+02</CT_R>
          <CT_T units="m**2">4.126042569186e+05</CT_T>
          <CN_R units="m**2">9.905333742360e-09</CN_R>
          <CN_T units="m**2">3.668560755183e+01</CN_T>
          <CN_N units="m**2">3.933701535210e+01</CN_N>
          <CRDOT_R units="m**2/s">9.207575382663e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-4.277871462691e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">-3.808063729464e-02</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">4.435710165007e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-4.210822953965e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">4.359603249935e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">-4.423868878033e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-4.520938789298e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">4.300025419467e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">1.179257579990e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">4.487455363187e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-4.743587180936e-06</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-4.658098131698e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-5.411327980019e-10</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">4.238560583393e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-07T14:43:32.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-07T14:43:32.000</TIME_LASTOB_END>
          <OBS_USED>66</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.2</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.082</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 4 [m]</COMMENT>
        </additionalParameters>
        <stateVector>
          <X units="km">-5833.630377</X>
          <Y units="km">4102.449703</Y>
          <Z units="km">-843.287505</Z>
          <X_DOT units="km/s">2.652894380</X_DOT>
          <Y_DOT units="km/s">2.400882685</Y_DOT>
          <Z_DOT units="km/s">-6.791216527</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">3.591078165693e+02</CR_R>
          <CT_R units="m**2">-4.305183354362e+02</CT_R>
          <CT_T units="m**2">2.741445263904e+06</CT_T>
          <CN_R units="m**2">4.096839214507e-08</CN_R>
          <CN_T units="m**2">-4.233647105211e+02</CN_T>
          <CN_N units="m**2">2.801046065734e+02</CN_N>
          <CRDOT_R units="m**2/s">4.463891472208e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-2.841797401734e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">4.394391876688e-01</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">2.946203927198e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-3.707770085765e-01</CTDOT_R>
          <CTDOT_T units="m**2/s">2.893186319660e+00</CTDOT_T>
          <CTDOT_N units="m**2/s">-8.245509397668e-04</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.999151209291e-03</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">3.860161724744e-04</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-1.954611676050e-11</CNDOT_R>
          <CNDOT_T units="m**2/s">5.564804044207e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">5.455356026220e-04</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-5.776090704890e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">1.083808888131e-07</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">3.017797103666e-04</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
