<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-04T22:10:02.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260304T221002</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:13.778</TCA>
      <MISS_DISTANCE units="m">4506.4</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.2</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">158.6</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">2083.1</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-3992.9</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">12.8</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.4</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.3</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>6.725e-06</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-04T20:07:59.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-04T20:07:59.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>384</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.8</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.889</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2280.894745</X>
          <Y units="km">3724.482238</Y>
          <Z units="km">-5393.090207</Z>
          <X_DOT units="km/s">-7.081740086</X_DOT>
          <Y_DOT units="km/s">2.311637879</Y_DOT>
          <Z_DOT units="km/s">-1.389160936</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">5.385467400283e+01</CR_R>
          <CT_R units="m**2">-1.932103126345e+03</CT_R>
          <CT_T units="m**2">7.568204530520e+05</CT_T>
          <CN_R units="m**2">-3.987615430429e-08</CN_R>
          <CN_T units="m**2">-5.551944254870e+00</CN_T>
          <CN_N units="m**2">4.831319843439e+01</CN_N>
          <CRDOT_R units="m**2/s">2.110263267463e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-8.265015857634e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">6.062498907907e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">9.026559419215e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-5.475506035928e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">6.527848076181e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">5.900081401504e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-7.130345289487e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">5.835869703964e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-1.047533559404e-11</CNDOT_R>
          <CNDOT_T units="m**2/s">2.560097219466e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">-5.134244491047e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-2.795522775780e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-2.720614979501e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">5.760754329866e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-04T19:26:55.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-04T19:26:55.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>70</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">99.9</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.044</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2278.447104</X>
          <Y units="km">3722.063468</Y>
          <Z units="km">-5395.999853</Z>
          <X_DOT units="km/s">3.201452784</X_DOT>
          <Y_DOT units="km/s">-6.207302059</Y_DOT>
          <Z_DOT units="km/s">-2.939718088</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">8.923873896090e+03</CR_R>
          <CT_R units="m**2">-1.491005848855e+05</CT_R>
          <CT_T units="m**2">2.643381440561e+08</CT_T>
          <CN_R units="m**2">-2.292096736626e-06</CN_R>
          <CN_T units="m**2">-5.068500532238e+03</CN_T>
          <CN_N units="m**2">6.604338128103e+03</CN_N>
          <CRDOT_R units="m**2/s">1.628450583961e+02</CRDOT_R>
          <CRDOT_T units="m**2/s">-2.886868802078e+05</CRDOT_T>
          <CRDOT_N units="m**2/s">5.534342874511e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">3.152887172576e+02</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-9.663554687014e+00</CTDOT_R>
          <CTDOT_T units="m**2/s">2.270906098610e+02</CTDOT_T>
          <CTDOT_N units="m**2/s">-5.586809538138e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.480141339915e-01</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">1.054450137877e-02</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">2.072877330522e-09</CNDOT_R>
          <CNDOT_T units="m**2/s">1.110913622673e+01</CNDOT_T>
          <CNDOT_N units="m**2/s">7.279702599602e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-1.213016917780e-02</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">1.224516632730e-05</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">7.874135317233e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
