<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-09T08:22:50.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>CURLEW-4</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90003_90112_20260309T082250</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-12T20:18:14.281</TCA>
      <MISS_DISTANCE units="m">690.3</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">14681.6</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">414.3</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">-97.8</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-543.5</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">15.0</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-14458.6</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">2549.4</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>1.237e-128</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-09T05:26:26.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-09T05:26:26.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>356</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.4</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.89</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 5 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5832.947617</X>
          <Y units="km">4102.713566</Y>
          <Z units="km">-843.234195</Z>
          <X_DOT units="km/s">-0.675050237</X_DOT>
          <Y_DOT units="km/s">0.557395828</Y_DOT>
          <Z_DOT units="km/s">7.388937278</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">2.957113044415e+01</CR_R>
          <CT_R units="m**2">-4.366088423889e+02</CT_R>
          <CT_T units="m**2">1.457589616268e+05</CT_T>
          <CN_R units="m**2">7.007837975161e-09</CN_R>
          <CN_T units="m**2">2.592952478168e+01</CN_T>
          <CN_N units="m**2">2.780361602595e+01</CN_N>
          <CRDOT_R units="m**2/s">4.527614483553e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-1.510936821185e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">-2.691553510195e-02</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">1.566535273859e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-2.975188391817e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">2.177927559839e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">-3.135932067996e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.258536201309e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">3.039278984714e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-2.251495318339e-13</CNDOT_R>
          <CNDOT_T units="m**2/s">3.172234607513e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-3.362579935518e-06</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-3.292863740570e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-3.836524248786e-10</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">2.995837205555e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-09T05:05:56.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-09T05:05:56.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>59</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.2</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.026</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 4 [m]</COMMENT>
          <MASS units="kg">1400</MASS>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5833.580244</X>
          <Y units="km">4102.502558</Y>
          <Z units="km">-843.412513</Z>
          <X_DOT units="km/s">2.653004721</X_DOT>
          <Y_DOT units="km/s">2.400779706</Y_DOT>
          <Z_DOT units="km/s">-6.791203919</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">2.552926536760e+02</CR_R>
          <CT_R units="m**2">-9.674208426585e+02</CT_R>
          <CT_T units="m**2">9.751465019989e+05</CT_T>
          <CN_R units="m**2">3.659796455440e-08</CN_R>
          <CN_T units="m**2">-2.998963101922e+02</CN_T>
          <CN_N units="m**2">1.984170087364e+02</CN_N>
          <CRDOT_R units="m**2/s">1.003089094803e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-1.010581537165e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">3.112825357875e-01</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">1.047573921397e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-2.637640368583e-01</CTDOT_R>
          <CTDOT_T units="m**2/s">1.452063628033e+00</CTDOT_T>
          <CTDOT_N units="m**2/s">-5.842679493874e-04</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-1.505095956889e-03</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">2.734387083015e-04</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-2.535892745326e-11</CNDOT_R>
          <CNDOT_T units="m**2/s">3.942483836832e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">3.865626282961e-04</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-4.092168938584e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">7.680878370420e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">2.137704613629e-04</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
