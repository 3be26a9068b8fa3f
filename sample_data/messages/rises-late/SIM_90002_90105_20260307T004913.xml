<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-07T00:49:13.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260307T004913</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:13.305</TCA>
      <MISS_DISTANCE units="m">7656.6</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.2</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">134.2</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">3531.4</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-6792.3</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">11.2</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.4</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.3</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>1.448e-06</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-06T23:11:26.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-06T23:11:26.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>363</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.4</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.862</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2284.094860</X>
          <Y units="km">3723.444439</Y>
          <Z units="km">-5392.463849</Z>
          <X_DOT units="km/s">-7.080504459</X_DOT>
          <Y_DOT units="km/s">2.313645613</Y_DOT>
          <Z_DOT units="km/s">-1.392060630</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">3.600748953699e+01</CR_R>
          <CT_R units="m**2">-7.919232678724e+02</CT_R>
          <CT_T units="m**2">2.410095450870e+05</CT_T>
          <CN_R units="m**2">1.106729848192e-08</CN_R>
          <CN_T units="m**2">-3.798860513941e+00</CN_T>
          <CN_N units="m**2">3.298910803729e+01</CN_N>
          <CRDOT_R units="m**2/s">8.649461843008e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-2.631608234160e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">4.148191598605e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">2.873873661791e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-3.724993505301e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">3.043422369582e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">4.036797820461e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-3.324438195762e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">3.984811594423e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-2.701578666105e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">1.747870071218e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">-3.505541126213e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-1.908598622286e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-1.857349396570e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">3.933524907467e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-06T23:04:27.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-06T23:04:27.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>59</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.2</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.031</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2279.898623</X>
          <Y units="km">3719.254308</Y>
          <Z units="km">-5397.307185</Z>
          <X_DOT units="km/s">3.200237750</X_DOT>
          <Y_DOT units="km/s">-6.209293526</Y_DOT>
          <Z_DOT units="km/s">-2.936858275</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">6.156805364628e+03</CR_R>
          <CT_R units="m**2">-1.080429197994e+05</CT_R>
          <CT_T units="m**2">8.337212254198e+07</CT_T>
          <CN_R units="m**2">-1.606954386125e-06</CN_R>
          <CN_T units="m**2">-3.446417122163e+03</CN_T>
          <CN_N units="m**2">4.495171049245e+03</CN_N>
          <CRDOT_R units="m**2/s">1.180028397428e+02</CRDOT_R>
          <CRDOT_T units="m**2/s">-9.104500736810e+04</CRDOT_T>
          <CRDOT_N units="m**2/s">3.763186487954e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">9.943104297044e+01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-6.626637481981e+00</CTDOT_R>
          <CTDOT_T units="m**2/s">1.052111777047e+02</CTDOT_T>
          <CTDOT_N units="m**2/s">-3.821422818350e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-1.149029777863e-01</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">7.177073153115e-03</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-3.044074157743e-09</CNDOT_R>
          <CNDOT_T units="m**2/s">7.563183153478e+00</CNDOT_T>
          <CNDOT_N units="m**2/s">4.984292084877e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-8.258335437714e-03</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">8.386136625896e-06</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">5.359477755023e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
