<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-09T16:08:12.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260309T160812</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:14.514</TCA>
      <MISS_DISTANCE units="m">614.6</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.3</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">66.3</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">-288.0</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">538.9</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">15.3</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.4</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.4</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>2.320e-04</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-09T15:06:47.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-09T15:06:47.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>439</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.6</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.902</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2275.784426</X>
          <Y units="km">3726.158595</Y>
          <Z units="km">-5394.096219</Z>
          <X_DOT units="km/s">-7.083688886</X_DOT>
          <Y_DOT units="km/s">2.308440760</Y_DOT>
          <Z_DOT units="km/s">-1.384511224</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">1.472366995552e+01</CR_R>
          <CT_R units="m**2">-1.147868415492e+02</CT_R>
          <CT_T units="m**2">1.770482879081e+04</CT_T>
          <CN_R units="m**2">4.583344462031e-09</CN_R>
          <CN_T units="m**2">-1.580961672654e+00</CN_T>
          <CN_N units="m**2">1.380357468502e+01</CN_N>
          <CRDOT_R units="m**2/s">1.253716276483e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-1.930727628821e+01</CRDOT_T>
          <CRDOT_N units="m**2/s">1.726344366147e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">2.107117526637e-02</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-1.551434772336e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">5.327911947048e-02</CTDOT_T>
          <CTDOT_N units="m**2/s">1.678981184190e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-5.820813576962e-05</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">1.667362210554e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-2.173688203941e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">7.315800269073e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-1.465941861924e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-7.988549498009e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-7.769390386968e-09</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">1.645902711703e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-09T13:11:56.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-09T13:11:56.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>63</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">99.7</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.995</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2276.150032</X>
          <Y units="km">3726.530168</Y>
          <Z units="km">-5393.770634</Z>
          <X_DOT units="km/s">3.203399980</X_DOT>
          <Y_DOT units="km/s">-6.204195102</Y_DOT>
          <Z_DOT units="km/s">-2.944444013</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">2.746968480302e+03</CR_R>
          <CT_R units="m**2">-2.959463198627e+04</CT_R>
          <CT_T units="m**2">6.894089722442e+06</CT_T>
          <CN_R units="m**2">3.041665926178e-07</CN_R>
          <CN_T units="m**2">-1.504362656059e+03</CN_T>
          <CN_N units="m**2">1.957059795068e+03</CN_N>
          <CRDOT_R units="m**2/s">3.232302021895e+01</CRDOT_R>
          <CRDOT_T units="m**2/s">-7.524094408580e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">1.642673369628e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">8.214715652185e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-2.911608395109e+00</CTDOT_R>
          <CTDOT_T units="m**2/s">1.994901283339e+01</CTDOT_T>
          <CTDOT_N units="m**2/s">-1.654102029324e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.178508664056e-02</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">3.124861850136e-03</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-5.621361643586e-10</CNDOT_R>
          <CNDOT_T units="m**2/s">3.290761643808e+00</CNDOT_T>
          <CNDOT_N units="m**2/s">2.151858786766e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-3.593313418069e-03</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">3.618313508069e-06</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">2.333468166136e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
