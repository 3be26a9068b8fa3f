<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-04T09:30:14.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260304T093014</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:14.056</TCA>
      <MISS_DISTANCE units="m">2735.1</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.3</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">150.8</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">1263.3</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-2421.2</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">13.6</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.4</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.3</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>9.755e-06</COLLISION_PROBABILITY>
      <COLLISION_PROBABILITY_METHOD>FOSTER-1992</COLLISION_PROBABILITY_METHOD>
    </relativeMetadataData>
    <segment>
      <metadata>
        <OBJECT>OBJECT1</OBJECT>
        <OBJECT_DESIGNATOR>90002</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>PLOVER-1</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>PAYLOAD</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>YES</MANEUVERABLE>
        <REF_FRAME>EME2000</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-04T06:10:28.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-04T06:10:28.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>383</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.5</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.925</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2279.076178</X>
          <Y units="km">3725.075886</Y>
          <Z units="km">-5393.444556</Z>
          <X_DOT units="km/s">-7.082439713</X_DOT>
          <Y_DOT units="km/s">2.310499486</Y_DOT>
          <Z_DOT units="km/s">-1.387508153</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">5.888546962416e+01</CR_R>
          <CT_R units="m**2">-2.357233153122e+03</CT_R>
          <CT_T units="m**2">9.712322256592e+05</CT_T>
          <CN_R units="m**2">5.149110795486e-08</CN_R>
          <CN_T units="m**2">-6.026266671045e+00</CN_T>
          <CN_N units="m**2">5.250264415660e+01</CN_N>
          <CRDOT_R units="m**2/s">2.574595785554e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-1.060675634385e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">6.580446482547e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">1.158418747562e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-5.956314306730e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">7.709113119791e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">6.404852866814e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-8.420587559378e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">6.341934191281e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">3.677701516078e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">2.782279674528e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">-5.580130785252e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-3.038140107306e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-2.957086568532e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">6.260306800328e-05</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
    <segment>
      <metadata>
        <OBJECT>OBJECT2</OBJECT>
        <OBJECT_DESIGNATOR>90105</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>OSTRAL 9 DEB</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>DEBRIS</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>NO</MANEUVERABLE>
        <REF_FRAME>EME2000</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-04T07:51:53.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-04T07:51:53.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>74</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.1</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.001</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2277.609630</X>
          <Y units="km">3723.638356</Y>
          <Z units="km">-5395.251094</Z>
          <X_DOT units="km/s">3.202142550</X_DOT>
          <Y_DOT units="km/s">-6.206186445</Y_DOT>
          <Z_DOT units="km/s">-2.941362339</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">9.542064028826e+03</CR_R>
          <CT_R units="m**2">-1.496612459443e+05</CT_R>
          <CT_T units="m**2">3.253270584116e+08</CT_T>
          <CN_R units="m**2">4.495442622794e-06</CN_R>
          <CN_T units="m**2">-5.434766960420e+03</CN_T>
          <CN_N units="m**2">7.077639598398e+03</CN_N>
          <CRDOT_R units="m**2/s">1.634576393207e+02</CRDOT_R>
          <CRDOT_T units="m**2/s">-3.552971391563e+05</CRDOT_T>
          <CRDOT_N units="m**2/s">5.934295360403e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">3.880391770391e+02</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-1.033875561305e+01</CTDOT_R>
          <CTDOT_T units="m**2/s">2.608021955015e+02</CTDOT_T>
          <CTDOT_N units="m**2/s">-5.983579179213e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.848330572471e-01</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">1.130014580041e-02</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-1.593694313941e-09</CNDOT_R>
          <CNDOT_T units="m**2/s">1.190363974529e+01</CNDOT_T>
          <CNDOT_N units="m**2/s">7.792354822478e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-1.299774481562e-02</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">1.310569381557e-05</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">8.438501819589e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
