<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-05T23:29:37.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260305T232937</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:13.228</TCA>
      <MISS_DISTANCE units="m">7925.4</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.2</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">155.0</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">3660.0</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-7028.0</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">11.0</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.4</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.2</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>2.115e-06</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-05T22:45:03.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-05T22:45:03.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>392</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.5</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.907</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2284.367737</X>
          <Y units="km">3723.352418</Y>
          <Z units="km">-5392.409104</Z>
          <X_DOT units="km/s">-7.080400830</X_DOT>
          <Y_DOT units="km/s">2.313816429</Y_DOT>
          <Z_DOT units="km/s">-1.392315054</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">4.444546131199e+01</CR_R>
          <CT_R units="m**2">-1.260919071748e+03</CT_R>
          <CT_T units="m**2">4.400911468103e+05</CT_T>
          <CN_R units="m**2">1.525506233194e-08</CN_R>
          <CN_T units="m**2">-4.644386541318e+00</CN_T>
          <CN_N units="m**2">4.032433798244e+01</CN_N>
          <CRDOT_R units="m**2/s">1.377187984769e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-4.805836412222e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">5.071472416335e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">5.248499095733e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-4.561292823199e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">4.547405859910e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">4.933023932058e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-4.967188733973e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">4.870854067178e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-5.420741177392e-11</CNDOT_R>
          <CNDOT_T units="m**2/s">2.136496482264e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">-4.283046474957e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-2.332963219611e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-2.269274781617e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">4.808161832936e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-05T22:08:21.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-05T22:08:21.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>59</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">99.0</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.003</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2280.025578</X>
          <Y units="km">3719.027416</Y>
          <Z units="km">-5397.434310</Z>
          <X_DOT units="km/s">3.200131408</X_DOT>
          <Y_DOT units="km/s">-6.209477200</Y_DOT>
          <Z_DOT units="km/s">-2.936530958</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">7.499051290514e+03</CR_R>
          <CT_R units="m**2">-1.351829871555e+05</CT_R>
          <CT_T units="m**2">1.538455463854e+08</CT_T>
          <CN_R units="m**2">6.558675823068e-07</CN_R>
          <CN_T units="m**2">-4.227079955674e+03</CN_T>
          <CN_N units="m**2">5.513862300545e+03</CN_N>
          <CRDOT_R units="m**2/s">1.476444512025e+02</CRDOT_R>
          <CRDOT_T units="m**2/s">-1.680117480710e+05</CRDOT_T>
          <CRDOT_N units="m**2/s">4.615576593476e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">1.834909722014e+02</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-8.100168204166e+00</CTDOT_R>
          <CTDOT_T units="m**2/s">1.582943726557e+02</CTDOT_T>
          <CTDOT_N units="m**2/s">-4.642792321828e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-1.728777165225e-01</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">8.803494120049e-03</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">6.557925493584e-10</CNDOT_R>
          <CNDOT_T units="m**2/s">9.277357366683e+00</CNDOT_T>
          <CNDOT_N units="m**2/s">6.056123104761e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-1.013000794010e-02</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">1.018973824334e-05</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">6.573964506704e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
